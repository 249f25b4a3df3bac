from pathlib import Path

import pytest
from build_define import Var, dataset, define, edited, example, origin

from migrate.document import edits
from migrate.document import names as n
from migrate.document.reader import read_define
from migrate.document.writer import write_define
from migrate.report.xml_text import xml_diff

ODD = (
    "<Description ><TranslatedText xml:lang = 'en'\n>&#65;&gt;<![CDATA[<b> &]]><!-- a > b --> "
    "z</TranslatedText\n></Description>"
)


def read(xml):
    return read_define(xml.encode(), Path("define.xml"))


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_untouched_text_survives_byte_for_byte(newline):
    xml = define(dataset("VS", Var("A", ODD + "<Question></Question>", "Comment='a > \"b\"'")))
    xml = edited(xml, "<ODM", "<!DOCTYPE ODM>\n<?note <a> ?>\n<ODM") + "<!-- end -->  \n"
    xml = xml.replace("\n", newline)
    assert write_define(read(xml)).decode() == xml


def test_a_changed_tag_keeps_its_lines_and_its_quotes():
    xml = edited(define(dataset("VS", "A")), 'Name="M"', "Name='M'\n    Description = 'Old'\n   ")
    parsed = read(xml)
    parsed.metadata.set("Description", 'New "x" <\n')
    assert write_define(parsed).decode() == edited(xml, "'Old'", '"New &quot;x&quot; &lt;&#10;"')


@pytest.mark.parametrize(("indent", "newline"), [("  ", "\n"), ("\t", "\r\n")])
def test_new_elements_are_indented_like_their_neighbours(convert, indent, newline):
    upgraded = convert(example("sdtm-2.0").replace("  ", indent).replace("\n", newline)).text
    assert (
        f'{newline}{indent * 4}<def:Class Name="EVENTS"/>{newline}{indent * 4}<def:leaf' in upgraded
    )
    assert f"{newline}{indent * 3}<def:Standards>{newline}{indent * 4}<def:Standard " in upgraded
    assert upgraded.count("\n") == upgraded.count(newline)


def test_removing_an_element_keeps_the_xml_comments_in_it():
    parsed = read(define(dataset("VS", Var("A", ODD))))
    edits.remove(parsed.all(n.ITEM_DEF)[0][0])
    assert b"><!-- a > b --></ItemDef>" in write_define(parsed)


def test_a_namespace_that_the_root_lacks_is_declared_where_it_is_needed(convert):
    declaration = ' xmlns:def="http://www.cdisc.org/ns/def/v2.0"'
    xml = edited(
        define(dataset("VS", "A")),
        declaration,
        "",
        "<MetaDataVersion",
        f"<MetaDataVersion{declaration}",
    )
    assert convert(xml)["@Context"] == ["Submission"]


def test_a_quoted_namespace_is_text_and_stays(convert):
    quoted = '<!-- xmlns:def="http://www.cdisc.org/ns/def/v2.0" -->'
    assert quoted in convert(edited(define(dataset("VS", "A")), "<Study ", f"{quoted}<Study ")).text


def test_lines_are_those_of_the_file_in_hand(convert):
    broken = edited(
        example("sdtm-2.0"),
        'Name="AGE" SASFieldName="AGE"',
        'Name="AGE"\n SASFieldName="AGE IN YEARS"',
    )
    result = convert(broken).result
    for file, content in ((result.input, broken), (result.output, result.xml.decode())):
        (error,) = file.schema_errors
        assert 'OID="IT.DM.AGE"' in content.splitlines()[error.line - 1]
        assert (error.location, error.inherited) == ("DM.AGE", file is result.output)
        assert "must be a SAS name" in error.message


def test_an_extension_outlives_the_element_that_held_it_and_its_prefix(convert):
    extension = "<v:Note v:by='me'><v:Line>Hello</v:Line></v:Note>"
    second = edited(
        origin("Assigned", "Sponsor", inside=extension), " Type", ' xmlns:v="urn:v" Type'
    )
    down = convert(
        define(dataset("VS", Var("A", origin("Derived", "Sponsor") + second)), version="2.1"),
        to="2.0",
    )
    assert """<v:Note xmlns:v="urn:v" v:by='me'><v:Line>Hello</v:Line></v:Note>""" in down.text


@pytest.mark.parametrize("name", ["sdtm-1.0", "sdtm-2.0"])
def test_the_xml_diff_is_a_patch_from_source_to_output(convert, name):
    source, output = example(name), convert(example(name)).text
    lines, patched = source.splitlines(), []
    position = 0
    for line in xml_diff(source, output, ("a", "b")).plain.splitlines()[2:]:
        if line.startswith("@@"):
            start = int(line[4:].partition(",")[0]) - 1
            patched, position = patched + lines[position:start], start
            continue
        if line[0] != "+":
            assert line[1:] == lines[position]
            position += 1
        patched += [line[1:]] * (line[0] != "-")
    assert patched + lines[position:] == output.splitlines()
