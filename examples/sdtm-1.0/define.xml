<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up study, written as an example for define-migrate. -->
<ODM xmlns="http://www.cdisc.org/ns/odm/v1.2"
     xmlns:def="http://www.cdisc.org/ns/def/v1.0"
     xmlns:xlink="http://www.w3.org/1999/xlink"
     ODMVersion="1.2"
     FileType="Snapshot"
     FileOID="DEF.TIDE-101"
     CreationDateTime="2012-05-14T09:30:00">
  <Study OID="TIDE-101">
    <GlobalVariables>
      <StudyName>TIDE-101</StudyName>
      <StudyDescription>Single doses of tidemolol in healthy volunteers</StudyDescription>
      <ProtocolName>TIDE-101</ProtocolName>
    </GlobalVariables>
    <MetaDataVersion OID="MDV.TIDE-101" Name="TIDE-101 tabulation data"
                     def:DefineVersion="1.0.0"
                     def:StandardName="CDISC SDTM"
                     def:StandardVersion="3.1.2">
      <def:AnnotatedCRF>
        <def:DocumentRef leafID="ACRF"/>
      </def:AnnotatedCRF>
      <def:leaf ID="ACRF" xlink:href="acrf.pdf">
        <def:title>Annotated CRF</def:title>
      </def:leaf>
      <def:ComputationMethod OID="AGE">Whole years from birth to consent.</def:ComputationMethod>
      <def:ValueListDef OID="VL.LBCAT">
        <ItemRef ItemOID="LB.CHEMISTRY" OrderNumber="1" Mandatory="No"/>
        <ItemRef ItemOID="LB.URINALYSIS" OrderNumber="2" Mandatory="No"/>
      </def:ValueListDef>
      <def:ValueListDef OID="VL.CHEMISTRY">
        <ItemRef ItemOID="LB.CHEMISTRY.GLUC" OrderNumber="1" Mandatory="No"/>
        <ItemRef ItemOID="LB.CHEMISTRY.ALB" OrderNumber="2" Mandatory="No"/>
      </def:ValueListDef>
      <def:ValueListDef OID="VL.URINALYSIS">
        <ItemRef ItemOID="LB.URINALYSIS.GLUC" OrderNumber="1" Mandatory="No"/>
      </def:ValueListDef>
      <def:ValueListDef OID="VL.QNAM">
        <ItemRef ItemOID="SUPPDM.SMOKER" OrderNumber="1" Mandatory="No"/>
      </def:ValueListDef>
      <ItemGroupDef OID="DM" Name="DM" Repeating="No" IsReferenceData="No" Purpose="Tabulation"
                    def:Label="Demographics"
                    def:Class="Special Purpose"
                    def:Structure="One record per subject"
                    def:DomainKeys="STUDYID, USUBJID"
                    def:ArchiveLocationID="LF.DM">
        <ItemRef ItemOID="DM.STUDYID" OrderNumber="1" Mandatory="Yes" Role="Identifier"/>
        <ItemRef ItemOID="DM.DOMAIN" OrderNumber="2" Mandatory="Yes" Role="Identifier"/>
        <ItemRef ItemOID="DM.USUBJID" OrderNumber="3" Mandatory="Yes" Role="Identifier"/>
        <ItemRef ItemOID="DM.SUBJID" OrderNumber="4" Mandatory="Yes" Role="Topic"/>
        <ItemRef ItemOID="DM.BRTHDTC" OrderNumber="5" Mandatory="No" Role="RecordQualifier"/>
        <ItemRef ItemOID="DM.AGE" OrderNumber="6" Mandatory="No" Role="RecordQualifier"/>
        <ItemRef ItemOID="DM.SEX" OrderNumber="7" Mandatory="Yes" Role="RecordQualifier"/>
        <ItemRef ItemOID="DM.INVNAM" OrderNumber="8" Mandatory="No" Role="SynonymQualifier"/>
        <def:leaf ID="LF.DM" xlink:href="dm.xpt">
          <def:title>dm.xpt</def:title>
        </def:leaf>
      </ItemGroupDef>
      <ItemGroupDef OID="LB" Name="LB" Repeating="Yes" IsReferenceData="No" Purpose="Tabulation"
                    def:Label="Laboratory Test Results"
                    def:Class="Findings"
                    def:Structure="One record per test per visit per subject"
                    def:DomainKeys="STUDYID, USUBJID, LBCAT, LBTESTCD, VISITNUM"
                    def:ArchiveLocationID="LF.LB">
        <ItemRef ItemOID="LB.STUDYID" OrderNumber="1" Mandatory="Yes" Role="Identifier"/>
        <ItemRef ItemOID="LB.DOMAIN" OrderNumber="2" Mandatory="Yes" Role="Identifier"/>
        <ItemRef ItemOID="LB.USUBJID" OrderNumber="3" Mandatory="Yes" Role="Identifier"/>
        <ItemRef ItemOID="LB.LBTESTCD" OrderNumber="4" Mandatory="Yes" Role="Topic"/>
        <ItemRef ItemOID="LB.LBCAT" OrderNumber="5" Mandatory="No" Role="GroupingQualifier"/>
        <ItemRef ItemOID="LB.LBORRES" OrderNumber="6" Mandatory="No" Role="ResultQualifier"/>
        <ItemRef ItemOID="LB.LBSTRESC" OrderNumber="7" Mandatory="No" Role="ResultQualifier"/>
        <ItemRef ItemOID="LB.VISITNUM" OrderNumber="8" Mandatory="No" Role="Timing"/>
        <def:leaf ID="LF.LB" xlink:href="lb.xpt">
          <def:title>lb.xpt</def:title>
        </def:leaf>
      </ItemGroupDef>
      <ItemGroupDef OID="SUPPDM" Name="SUPPDM" Repeating="Yes" IsReferenceData="No" Purpose="Tabulation"
                    def:Label="Supplemental Qualifiers for DM"
                    def:Class="Relationship"
                    def:Structure="One record per qualifier per subject"
                    def:DomainKeys="STUDYID, USUBJID, QNAM"
                    def:ArchiveLocationID="LF.SUPPDM">
        <ItemRef ItemOID="SUPPDM.STUDYID" OrderNumber="1" Mandatory="Yes" Role="Identifier"/>
        <ItemRef ItemOID="SUPPDM.RDOMAIN" OrderNumber="2" Mandatory="Yes" Role="Identifier"/>
        <ItemRef ItemOID="SUPPDM.USUBJID" OrderNumber="3" Mandatory="Yes" Role="Identifier"/>
        <ItemRef ItemOID="SUPPDM.QNAM" OrderNumber="4" Mandatory="Yes" Role="Topic"/>
        <ItemRef ItemOID="SUPPDM.QVAL" OrderNumber="5" Mandatory="Yes" Role="ResultQualifier"/>
        <def:leaf ID="LF.SUPPDM" xlink:href="suppdm.xpt">
          <def:title>suppdm.xpt</def:title>
        </def:leaf>
      </ItemGroupDef>
      <ItemGroupDef OID="TS" Name="TS" Repeating="No" IsReferenceData="Yes" Purpose="Tabulation"
                    def:Label="Trial Summary"
                    def:Class="Trial Design"
                    def:Structure="One record per parameter value"
                    def:DomainKeys="STUDYID, TSPARMCD, TSSEQ"
                    def:ArchiveLocationID="LF.TS">
        <ItemRef ItemOID="TS.STUDYID" OrderNumber="1" Mandatory="Yes" Role="Identifier"/>
        <ItemRef ItemOID="TS.DOMAIN" OrderNumber="2" Mandatory="Yes" Role="Identifier"/>
        <ItemRef ItemOID="TS.TSSEQ" OrderNumber="3" Mandatory="Yes" Role="Identifier"/>
        <ItemRef ItemOID="TS.TSPARMCD" OrderNumber="4" Mandatory="Yes" Role="Topic"/>
        <ItemRef ItemOID="TS.TSVAL" OrderNumber="5" Mandatory="Yes" Role="ResultQualifier"/>
        <def:leaf ID="LF.TS" xlink:href="ts.xpt">
          <def:title>ts.xpt</def:title>
        </def:leaf>
      </ItemGroupDef>
      <ItemDef OID="DM.STUDYID" Name="STUDYID" DataType="text" Length="8" Origin="Protocol"
               def:Label="Study Identifier"/>
      <ItemDef OID="DM.DOMAIN" Name="DOMAIN" DataType="text" Length="2" Origin="Assigned"
               def:Label="Domain Abbreviation"/>
      <ItemDef OID="DM.USUBJID" Name="USUBJID" DataType="text" Length="12" Origin="Derived"
               Comment="STUDYID and SUBJID, joined by a hyphen."
               def:Label="Unique Subject Identifier"/>
      <ItemDef OID="DM.SUBJID" Name="SUBJID" DataType="text" Length="3" Origin="CRF Page 1"
               def:Label="Subject Identifier for the Study"/>
      <ItemDef OID="DM.BRTHDTC" Name="BRTHDTC" DataType="date" Length="10" Origin="CRF Page 1"
               Comment="Sites in Germany gave only the year."
               def:Label="Date/Time of Birth"/>
      <ItemDef OID="DM.AGE" Name="AGE" DataType="integer" Length="3" Origin="Derived"
               def:ComputationMethodOID="AGE"
               def:Label="Age"/>
      <ItemDef OID="DM.SEX" Name="SEX" DataType="text" Length="1" Origin="CRF Pages 1, 2"
               def:Label="Sex">
        <CodeListRef CodeListOID="SEX"/>
      </ItemDef>
      <ItemDef OID="DM.INVNAM" Name="INVNAM" DataType="text" Length="20" Origin="CRF"
               def:Label="Investigator Name"/>
      <ItemDef OID="LB.STUDYID" Name="STUDYID" DataType="text" Length="8" Origin="Protocol"
               def:Label="Study Identifier"/>
      <ItemDef OID="LB.DOMAIN" Name="DOMAIN" DataType="text" Length="2" Origin="Assigned"
               def:Label="Domain Abbreviation"/>
      <ItemDef OID="LB.USUBJID" Name="USUBJID" DataType="text" Length="12" Origin="Derived"
               Comment="STUDYID and SUBJID, joined by a hyphen."
               def:Label="Unique Subject Identifier"/>
      <ItemDef OID="LB.LBTESTCD" Name="LBTESTCD" DataType="text" Length="4" Origin="Assigned"
               def:Label="Lab Test Short Name"/>
      <ItemDef OID="LB.LBCAT" Name="LBCAT" DataType="text" Length="10" Origin="Assigned"
               def:Label="Category for Lab Test">
        <def:ValueListRef ValueListOID="VL.LBCAT"/>
      </ItemDef>
      <ItemDef OID="LB.LBORRES" Name="LBORRES" DataType="text" Length="8"
               def:Label="Result or Finding in Original Units"/>
      <ItemDef OID="LB.LBSTRESC" Name="LBSTRESC" DataType="text" Length="8" Origin="Derived"
               Comment="LBORRES, converted to SI units."
               def:Label="Character Result/Finding in Std Format"/>
      <ItemDef OID="LB.VISITNUM" Name="VISITNUM" DataType="integer" Length="2" Origin="Assigned"
               def:Label="Visit Number"/>
      <ItemDef OID="SUPPDM.STUDYID" Name="STUDYID" DataType="text" Length="8" Origin="Protocol"
               def:Label="Study Identifier"/>
      <ItemDef OID="SUPPDM.RDOMAIN" Name="RDOMAIN" DataType="text" Length="2" Origin="Assigned"
               def:Label="Related Domain Abbreviation"/>
      <ItemDef OID="SUPPDM.USUBJID" Name="USUBJID" DataType="text" Length="12" Origin="Derived"
               Comment="STUDYID and SUBJID, joined by a hyphen."
               def:Label="Unique Subject Identifier"/>
      <ItemDef OID="SUPPDM.QNAM" Name="QNAM" DataType="text" Length="8" Origin="Assigned"
               def:Label="Qualifier Variable Name">
        <def:ValueListRef ValueListOID="VL.QNAM"/>
      </ItemDef>
      <ItemDef OID="SUPPDM.QVAL" Name="QVAL" DataType="text" Length="1"
               def:Label="Data Value"/>
      <ItemDef OID="TS.STUDYID" Name="STUDYID" DataType="text" Length="8" Origin="Protocol"
               def:Label="Study Identifier"/>
      <ItemDef OID="TS.DOMAIN" Name="DOMAIN" DataType="text" Length="2" Origin="Assigned"
               def:Label="Domain Abbreviation"/>
      <ItemDef OID="TS.TSSEQ" Name="TSSEQ" DataType="integer" Length="1" Origin="Assigned"
               def:Label="Sequence Number"/>
      <ItemDef OID="TS.TSPARMCD" Name="TSPARMCD" DataType="text" Length="8" Origin="Assigned"
               def:Label="Trial Summary Parameter Short Name">
        <CodeListRef CodeListOID="TSPARMCD"/>
      </ItemDef>
      <ItemDef OID="TS.TSVAL" Name="TSVAL" DataType="text" Length="50" Origin="Protocol"
               def:Label="Parameter Value"/>
      <ItemDef OID="LB.CHEMISTRY" Name="CHEMISTRY" DataType="text" Length="10"
               def:Label="Chemistry">
        <def:ValueListRef ValueListOID="VL.CHEMISTRY"/>
      </ItemDef>
      <ItemDef OID="LB.URINALYSIS" Name="URINALYSIS" DataType="text" Length="10"
               def:Label="Urinalysis">
        <def:ValueListRef ValueListOID="VL.URINALYSIS"/>
      </ItemDef>
      <ItemDef OID="LB.CHEMISTRY.GLUC" Name="GLUC" DataType="float" Length="4" SignificantDigits="1" Origin="eDT"
               def:Label="Glucose"/>
      <ItemDef OID="LB.CHEMISTRY.ALB" Name="ALB" DataType="integer" Length="2" Origin="eDT"
               def:Label="Albumin"/>
      <ItemDef OID="LB.URINALYSIS.GLUC" Name="GLUC" DataType="text" Length="8" Origin="CRF Pages 5-7"
               def:Label="Glucose"/>
      <ItemDef OID="SUPPDM.SMOKER" Name="SMOKER" DataType="text" Length="1" Origin="CRF Page 2"
               def:Label="Current Smoker"/>
      <CodeList OID="SEX" Name="Sex" DataType="text">
        <CodeListItem CodedValue="F" def:Rank="1">
          <Decode>
            <TranslatedText xml:lang="en">Female</TranslatedText>
          </Decode>
        </CodeListItem>
        <CodeListItem CodedValue="M" def:Rank="2">
          <Decode>
            <TranslatedText xml:lang="en">Male</TranslatedText>
          </Decode>
        </CodeListItem>
      </CodeList>
      <CodeList OID="TSPARMCD" Name="Trial Summary Parameter Test Code" DataType="text">
        <CodeListItem CodedValue="TITLE">
          <Decode>
            <TranslatedText xml:lang="en">Trial Title</TranslatedText>
          </Decode>
        </CodeListItem>
      </CodeList>
    </MetaDataVersion>
  </Study>
</ODM>
