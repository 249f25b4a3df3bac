<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up study, written as an example for define-migrate. -->
<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3"
     xmlns:def="http://www.cdisc.org/ns/def/v2.1"
     xmlns:xlink="http://www.w3.org/1999/xlink"
     xmlns:arm="http://www.cdisc.org/ns/arm/v1.0"
     def:Context="Submission"
     ODMVersion="1.3.2"
     FileType="Snapshot"
     FileOID="DEF.TIDE-201"
     CreationDateTime="2023-02-06T09:30:00">
  <Study OID="TIDE-201">
    <GlobalVariables>
      <StudyName>TIDE-201</StudyName>
      <StudyDescription>Tidemolol compared with placebo in insomnia</StudyDescription>
      <ProtocolName>TIDE-201</ProtocolName>
    </GlobalVariables>
    <MetaDataVersion OID="MDV.TIDE-201.ADAM" Name="TIDE-201 analysis data" def:DefineVersion="2.1.0">
      <def:Standards>
        <def:Standard OID="STD.ADaMIG" Name="ADaMIG" Type="IG" Version="1.1" Status="Final"/>
        <def:Standard OID="STD.CT.SDTM" Name="CDISC/NCI" Type="CT" PublishingSet="SDTM"
                      Version="2020-12-18" Status="Final" def:CommentOID="COM.CT"/>
      </def:Standards>
      <def:WhereClauseDef OID="WC.TTRELIEF">
        <RangeCheck Comparator="EQ" SoftHard="Soft" def:ItemOID="IT.ADTTE.PARAMCD">
          <CheckValue>TTRELIEF</CheckValue>
        </RangeCheck>
      </def:WhereClauseDef>
      <ItemGroupDef OID="IG.ADSL" Name="ADSL"
                    SASDatasetName="ADSL" Purpose="Analysis"
                    Repeating="No" IsReferenceData="No"
                    def:Structure="One record per subject"
                    def:StandardOID="STD.ADaMIG"
                    def:ArchiveLocationID="LF.ADSL">
        <Description>
          <TranslatedText xml:lang="en">Subject-Level Analysis Dataset</TranslatedText>
        </Description>
        <ItemRef ItemOID="IT.ADSL.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
        <ItemRef ItemOID="IT.ADSL.USUBJID" OrderNumber="2" Mandatory="Yes" KeySequence="2"/>
        <ItemRef ItemOID="IT.ADSL.SUBJID" OrderNumber="3" Mandatory="No"/>
        <ItemRef ItemOID="IT.ADSL.SITEID" OrderNumber="4" Mandatory="No"/>
        <ItemRef ItemOID="IT.ADSL.AGE" OrderNumber="5" Mandatory="No"/>
        <ItemRef ItemOID="IT.ADSL.AGEU" OrderNumber="6" Mandatory="No"/>
        <ItemRef ItemOID="IT.ADSL.SEX" OrderNumber="7" Mandatory="No"/>
        <ItemRef ItemOID="IT.ADSL.RACE" OrderNumber="8" Mandatory="No"/>
        <ItemRef ItemOID="IT.ADSL.ARM" OrderNumber="9" Mandatory="No"/>
        <ItemRef ItemOID="IT.ADSL.TRT01P" OrderNumber="10" Mandatory="No"/>
        <ItemRef ItemOID="IT.ADSL.SAFFL" OrderNumber="11" Mandatory="No" MethodOID="MT.SAFFL"/>
        <ItemRef ItemOID="IT.ADSL.EOSSTT" OrderNumber="12" Mandatory="No" MethodOID="MT.EOSSTT"/>
        <def:Class Name="SUBJECT LEVEL ANALYSIS DATASET"/>
        <def:leaf ID="LF.ADSL" xlink:href="adsl.xpt">
          <def:title>adsl.xpt</def:title>
        </def:leaf>
      </ItemGroupDef>
      <ItemGroupDef OID="IG.ADAE" Name="ADAE"
                    SASDatasetName="ADAE" Purpose="Analysis"
                    Repeating="Yes" IsReferenceData="No"
                    def:Structure="One record per adverse event per subject"
                    def:StandardOID="STD.ADaMIG"
                    def:ArchiveLocationID="LF.ADAE">
        <Description>
          <TranslatedText xml:lang="en">Adverse Events Analysis Dataset</TranslatedText>
        </Description>
        <ItemRef ItemOID="IT.ADAE.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
        <ItemRef ItemOID="IT.ADAE.USUBJID" OrderNumber="2" Mandatory="Yes" KeySequence="2"/>
        <ItemRef ItemOID="IT.ADAE.AESEQ" OrderNumber="3" Mandatory="Yes" KeySequence="3"/>
        <ItemRef ItemOID="IT.ADAE.AETERM" OrderNumber="4" Mandatory="Yes"/>
        <ItemRef ItemOID="IT.ADAE.AEDECOD" OrderNumber="5" Mandatory="No"/>
        <ItemRef ItemOID="IT.ADAE.TRTEMFL" OrderNumber="6" Mandatory="No"/>
        <def:Class Name="OCCURRENCE DATA STRUCTURE">
          <def:SubClass Name="ADVERSE EVENT"/>
        </def:Class>
        <def:leaf ID="LF.ADAE" xlink:href="adae.xpt">
          <def:title>adae.xpt</def:title>
        </def:leaf>
      </ItemGroupDef>
      <ItemGroupDef OID="IG.ADTTE" Name="ADTTE"
                    SASDatasetName="ADTTE" Purpose="Analysis"
                    Repeating="Yes" IsReferenceData="No"
                    def:Structure="One record per parameter per subject"
                    def:StandardOID="STD.ADaMIG"
                    def:ArchiveLocationID="LF.ADTTE">
        <Description>
          <TranslatedText xml:lang="en">Time to Relief Analysis Dataset</TranslatedText>
        </Description>
        <ItemRef ItemOID="IT.ADTTE.STUDYID" OrderNumber="1" Mandatory="Yes" KeySequence="1"/>
        <ItemRef ItemOID="IT.ADTTE.USUBJID" OrderNumber="2" Mandatory="Yes" KeySequence="2"/>
        <ItemRef ItemOID="IT.ADTTE.TRTP" OrderNumber="3" Mandatory="No"/>
        <ItemRef ItemOID="IT.ADTTE.PARAM" OrderNumber="4" Mandatory="No"/>
        <ItemRef ItemOID="IT.ADTTE.PARAMCD" OrderNumber="5" Mandatory="Yes" KeySequence="3"/>
        <ItemRef ItemOID="IT.ADTTE.AVAL" OrderNumber="6" Mandatory="No" MethodOID="MT.AVAL"/>
        <ItemRef ItemOID="IT.ADTTE.CNSR" OrderNumber="7" Mandatory="No" MethodOID="MT.CNSR"/>
        <def:Class Name="BASIC DATA STRUCTURE">
          <def:SubClass Name="TIME-TO-EVENT"/>
        </def:Class>
        <def:leaf ID="LF.ADTTE" xlink:href="adtte.xpt">
          <def:title>adtte.xpt</def:title>
        </def:leaf>
      </ItemGroupDef>
      <ItemDef OID="IT.ADSL.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="8">
        <Description>
          <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
        </Description>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">DM.STUDYID</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADSL.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="12">
        <Description>
          <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
        </Description>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">DM.USUBJID</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADSL.SUBJID" Name="SUBJID" SASFieldName="SUBJID" DataType="text" Length="3">
        <Description>
          <TranslatedText xml:lang="en">Subject Identifier for the Study</TranslatedText>
        </Description>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">DM.SUBJID</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADSL.SITEID" Name="SITEID" SASFieldName="SITEID" DataType="text" Length="2">
        <Description>
          <TranslatedText xml:lang="en">Study Site Identifier</TranslatedText>
        </Description>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">DM.SITEID</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADSL.AGE" Name="AGE" SASFieldName="AGE" DataType="integer" Length="3">
        <Description>
          <TranslatedText xml:lang="en">Age</TranslatedText>
        </Description>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">DM.AGE</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADSL.AGEU" Name="AGEU" SASFieldName="AGEU" DataType="text" Length="5">
        <Description>
          <TranslatedText xml:lang="en">Age Units</TranslatedText>
        </Description>
        <CodeListRef CodeListOID="CL.AGEU"/>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">DM.AGEU</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADSL.SEX" Name="SEX" SASFieldName="SEX" DataType="text" Length="1">
        <Description>
          <TranslatedText xml:lang="en">Sex</TranslatedText>
        </Description>
        <CodeListRef CodeListOID="CL.SEX"/>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">DM.SEX</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADSL.RACE" Name="RACE" SASFieldName="RACE" DataType="text" Length="40">
        <Description>
          <TranslatedText xml:lang="en">Race</TranslatedText>
        </Description>
        <CodeListRef CodeListOID="CL.RACE"/>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">DM.RACE</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADSL.ARM" Name="ARM" SASFieldName="ARM" DataType="text" Length="15">
        <Description>
          <TranslatedText xml:lang="en">Description of Planned Arm</TranslatedText>
        </Description>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">DM.ARM</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADSL.TRT01P" Name="TRT01P" SASFieldName="TRT01P" DataType="text" Length="15">
        <Description>
          <TranslatedText xml:lang="en">Planned Treatment for Period 01</TranslatedText>
        </Description>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">DM.ARM</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADSL.SAFFL" Name="SAFFL" SASFieldName="SAFFL" DataType="text" Length="1">
        <Description>
          <TranslatedText xml:lang="en">Safety Population Flag</TranslatedText>
        </Description>
        <CodeListRef CodeListOID="CL.NY"/>
        <def:Origin Type="Derived" Source="Sponsor"/>
      </ItemDef>
      <ItemDef OID="IT.ADSL.EOSSTT" Name="EOSSTT" SASFieldName="EOSSTT" DataType="text" Length="12">
        <Description>
          <TranslatedText xml:lang="en">End of Study Status</TranslatedText>
        </Description>
        <def:Origin Type="Derived" Source="Sponsor"/>
      </ItemDef>
      <ItemDef OID="IT.ADAE.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="8">
        <Description>
          <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
        </Description>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">AE.STUDYID</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADAE.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="12">
        <Description>
          <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
        </Description>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">AE.USUBJID</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADAE.AESEQ" Name="AESEQ" SASFieldName="AESEQ" DataType="integer" Length="3">
        <Description>
          <TranslatedText xml:lang="en">Sequence Number</TranslatedText>
        </Description>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">AE.AESEQ</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADAE.AETERM" Name="AETERM" SASFieldName="AETERM" DataType="text" Length="10">
        <Description>
          <TranslatedText xml:lang="en">Reported Term for the Adverse Event</TranslatedText>
        </Description>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">AE.AETERM</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADAE.AEDECOD" Name="AEDECOD" SASFieldName="AEDECOD" DataType="text" Length="9">
        <Description>
          <TranslatedText xml:lang="en">Dictionary-Derived Term</TranslatedText>
        </Description>
        <CodeListRef CodeListOID="CL.MEDDRA"/>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">AE.AEDECOD</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADAE.TRTEMFL" Name="TRTEMFL" SASFieldName="TRTEMFL" DataType="text" Length="1">
        <Description>
          <TranslatedText xml:lang="en">Treatment Emergent Analysis Flag</TranslatedText>
        </Description>
        <CodeListRef CodeListOID="CL.NY"/>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">SUPPAE.QVAL</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADTTE.STUDYID" Name="STUDYID" SASFieldName="STUDYID" DataType="text" Length="8">
        <Description>
          <TranslatedText xml:lang="en">Study Identifier</TranslatedText>
        </Description>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">ADSL.STUDYID</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADTTE.USUBJID" Name="USUBJID" SASFieldName="USUBJID" DataType="text" Length="12">
        <Description>
          <TranslatedText xml:lang="en">Unique Subject Identifier</TranslatedText>
        </Description>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">ADSL.USUBJID</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADTTE.TRTP" Name="TRTP" SASFieldName="TRTP" DataType="text" Length="15">
        <Description>
          <TranslatedText xml:lang="en">Planned Treatment</TranslatedText>
        </Description>
        <def:Origin Type="Predecessor">
          <Description>
            <TranslatedText xml:lang="en">ADSL.TRT01P</TranslatedText>
          </Description>
        </def:Origin>
      </ItemDef>
      <ItemDef OID="IT.ADTTE.PARAM" Name="PARAM" SASFieldName="PARAM" DataType="text" Length="21">
        <Description>
          <TranslatedText xml:lang="en">Parameter</TranslatedText>
        </Description>
        <def:Origin Type="Assigned" Source="Sponsor"/>
      </ItemDef>
      <ItemDef OID="IT.ADTTE.PARAMCD" Name="PARAMCD" SASFieldName="PARAMCD" DataType="text" Length="8">
        <Description>
          <TranslatedText xml:lang="en">Parameter Code</TranslatedText>
        </Description>
        <CodeListRef CodeListOID="CL.PARAMCD"/>
        <def:Origin Type="Assigned" Source="Sponsor"/>
      </ItemDef>
      <ItemDef OID="IT.ADTTE.AVAL" Name="AVAL" SASFieldName="AVAL" DataType="integer" Length="3">
        <Description>
          <TranslatedText xml:lang="en">Analysis Value</TranslatedText>
        </Description>
        <def:Origin Type="Derived" Source="Sponsor"/>
      </ItemDef>
      <ItemDef OID="IT.ADTTE.CNSR" Name="CNSR" SASFieldName="CNSR" DataType="integer" Length="1">
        <Description>
          <TranslatedText xml:lang="en">Censor</TranslatedText>
        </Description>
        <def:Origin Type="Derived" Source="Sponsor"/>
      </ItemDef>
      <CodeList OID="CL.NY" Name="No Yes Response" DataType="text" def:StandardOID="STD.CT.SDTM">
        <EnumeratedItem CodedValue="N">
          <Alias Context="nci:ExtCodeID" Name="C49487"/>
        </EnumeratedItem>
        <EnumeratedItem CodedValue="Y">
          <Alias Context="nci:ExtCodeID" Name="C49488"/>
        </EnumeratedItem>
        <Alias Context="nci:ExtCodeID" Name="C66742"/>
      </CodeList>
      <CodeList OID="CL.SEX" Name="Sex" DataType="text" def:StandardOID="STD.CT.SDTM">
        <EnumeratedItem CodedValue="F">
          <Alias Context="nci:ExtCodeID" Name="C16576"/>
        </EnumeratedItem>
        <EnumeratedItem CodedValue="M">
          <Alias Context="nci:ExtCodeID" Name="C20197"/>
        </EnumeratedItem>
        <Alias Context="nci:ExtCodeID" Name="C66731"/>
      </CodeList>
      <CodeList OID="CL.AGEU" Name="Age Unit" DataType="text" def:StandardOID="STD.CT.SDTM">
        <EnumeratedItem CodedValue="YEARS">
          <Alias Context="nci:ExtCodeID" Name="C29848"/>
        </EnumeratedItem>
        <Alias Context="nci:ExtCodeID" Name="C66781"/>
      </CodeList>
      <CodeList OID="CL.RACE" Name="Race" DataType="text" def:StandardOID="STD.CT.SDTM">
        <EnumeratedItem CodedValue="ASIAN">
          <Alias Context="nci:ExtCodeID" Name="C41260"/>
        </EnumeratedItem>
        <EnumeratedItem CodedValue="WHITE">
          <Alias Context="nci:ExtCodeID" Name="C41261"/>
        </EnumeratedItem>
        <Alias Context="nci:ExtCodeID" Name="C74457"/>
      </CodeList>
      <CodeList OID="CL.PARAMCD" Name="Parameter Code" DataType="text" def:IsNonStandard="Yes">
        <EnumeratedItem CodedValue="TTRELIEF"/>
      </CodeList>
      <CodeList OID="CL.MEDDRA" Name="Adverse Event Dictionary" DataType="text">
        <ExternalCodeList Dictionary="MedDRA" Version="23.1"/>
      </CodeList>
      <MethodDef OID="MT.SAFFL" Name="Safety population" Type="Computation">
        <Description>
          <TranslatedText xml:lang="en">Y if the subject took any dose, otherwise N.</TranslatedText>
        </Description>
      </MethodDef>
      <MethodDef OID="MT.EOSSTT" Name="End of study status" Type="Computation">
        <Description>
          <TranslatedText xml:lang="en">COMPLETED if the last visit took place, otherwise DISCONTINUED.</TranslatedText>
        </Description>
      </MethodDef>
      <MethodDef OID="MT.AVAL" Name="Time to relief" Type="Computation">
        <Description>
          <TranslatedText xml:lang="en">Days from the first dose to the first night of seven hours, or to the last diary entry.</TranslatedText>
        </Description>
      </MethodDef>
      <MethodDef OID="MT.CNSR" Name="Censoring" Type="Computation">
        <Description>
          <TranslatedText xml:lang="en">0 if the subject had a night of seven hours, otherwise 1.</TranslatedText>
        </Description>
      </MethodDef>
      <def:CommentDef OID="COM.CT">
        <Description>
          <TranslatedText xml:lang="en">The release that was current at database lock.</TranslatedText>
        </Description>
      </def:CommentDef>
      <arm:AnalysisResultDisplays>
        <arm:ResultDisplay OID="RD.1" Name="Figure 1">
          <Description>
            <TranslatedText xml:lang="en">Time to relief</TranslatedText>
          </Description>
          <arm:AnalysisResult OID="AR.1" ParameterOID="IT.ADTTE.PARAMCD"
                              AnalysisReason="SPECIFIED IN SAP" AnalysisPurpose="PRIMARY OUTCOME MEASURE">
            <Description>
              <TranslatedText xml:lang="en">Log-rank test of tidemolol against placebo</TranslatedText>
            </Description>
            <arm:AnalysisDatasets>
              <arm:AnalysisDataset ItemGroupOID="IG.ADTTE">
                <def:WhereClauseRef WhereClauseOID="WC.TTRELIEF"/>
                <arm:AnalysisVariable ItemOID="IT.ADTTE.AVAL"/>
                <arm:AnalysisVariable ItemOID="IT.ADTTE.CNSR"/>
              </arm:AnalysisDataset>
            </arm:AnalysisDatasets>
          </arm:AnalysisResult>
        </arm:ResultDisplay>
      </arm:AnalysisResultDisplays>
    </MetaDataVersion>
  </Study>
</ODM>
