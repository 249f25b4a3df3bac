"""Files as they really come give the result of the clean file, or one clear refusal."""

import re
import socket

import pytest
from build_define import Var, dataset, define, edited, example, has_list, value_list
from lxml import etree

import migrate
from migrate.report.rendering import render

WESTERN, WINDOWS, JAPANESE, CHINESE = (
    "Größe in µg",
    "the subject\u2019s \u201cage\u201d \u20ac",
    "被験者の年齢①",
    "受试者年龄",
)
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'


def labelled(label):
    return edited(example("sdtm-2.0"), ">Age<", f">{label}<")


@pytest.mark.parametrize(
    ("label", "declared", "actual", "kind"),
    [
        (JAPANESE, "UTF-8", "utf-8-sig", None),
        (JAPANESE, "UTF-16", "utf-16", "exact"),
        (CHINESE, "UTF-16", "utf-16-be", "exact"),
        (CHINESE, "UTF-8", "utf-16", "exact"),
        (JAPANESE, "UTF-16", "utf-8", "exact"),
        (WESTERN, "ISO-8859-1", "latin-1", "exact"),
        (WINDOWS, "Windows-1252", "cp1252", "exact"),
        (JAPANESE, "Shift_JIS", "cp932", "exact"),
        (CHINESE, "GBK", "gbk", "exact"),
        (CHINESE + "\u9555", "GB2312", "gbk", "exact"),
        (WINDOWS, "ISO-8859-1", "cp1252", "exact"),
        (WESTERN, "ISO-8859-1", "utf-8", "exact"),
        (JAPANESE, "ISO-8859-1", "utf-8", "exact"),
        (JAPANESE, "Shift_JIS", "utf-8", "exact"),
        (WESTERN, "UTF-8", "cp1252", "assumed"),
        (JAPANESE, "UTF-8", "cp932", "assumed"),
        (CHINESE, "ISO-8859-1", "gbk", "assumed"),
    ],
)
def test_encodings(convert, label, declared, actual, kind):
    upgraded = convert(labelled(label).replace("UTF-8", declared, 1).encode(actual))
    assert upgraded.text == convert(labelled(label)).text
    assert upgraded.kinds("encoding").get("study") == kind
    assert upgraded.asked("encoding") == ["study"] * (kind == "assumed")


def prefixed(xml):
    xml = re.sub(r"<(/?)(?=[A-Z]\w*[\s>/])", r"<\1o:", xml).replace("xmlns=", "xmlns:o=")
    return (
        xml.replace("def:", "d:")
        .replace("xmlns:def", "xmlns:d")
        .replace("xlink:", "x:")
        .replace("xmlns:xlink", "xmlns:x")
    )


VARIATIONS = {
    "CRLF": lambda xml: xml.replace("\n", "\r\n"),
    "no declaration": lambda xml: xml.removeprefix(DECLARATION),
    "blank lines first": lambda xml: "\n \n" + xml,
    "one line": lambda xml: re.sub(r"\s*\n\s*", " ", re.sub(r">\s+<", "><", xml)),
    "other prefixes": prefixed,
    "no DefineVersion": lambda xml: re.sub(r'def:DefineVersion="[^"]*"', "", xml),
    "single quotes": lambda xml: xml.replace('"', "'"),
}


@pytest.mark.parametrize("variation", VARIATIONS)
@pytest.mark.parametrize(
    ("name", "to"), [("sdtm-1.0", "2.1"), ("sdtm-2.0", "2.1"), ("adam-2.1", "2.0")]
)
def test_ways_of_saving(convert, variation, name, to):
    varied = convert(VARIATIONS[variation](example(name)), to=to)
    assert varied.content() == convert(example(name), to=to).content()
    assert varied.text.startswith("<?xml ")
    assert re.search(r"\n<(o:)?ODM", varied.text)


@pytest.mark.parametrize(
    "replacements",
    [
        ("def/v2.0", "def/v2.1"),
        ('"2.0.0"', '"2.1.0"'),
        (
            "def/v2.0",
            "def/v2.1",
            '"2.0.0"',
            '"2.1.0"',
            'Type="Protocol"',
            'Type="Protocol" Source="Sponsor"',
        ),
        (
            'def:Class="TRIAL DESIGN"',
            "",
            '<def:leaf ID="LF.TS"',
            '<def:Class Name="TRIAL DESIGN"/><def:leaf ID="LF.TS"',
        ),
        (
            "FileType=",
            'xmlns:new="http://www.cdisc.org/ns/def/v2.1" new:Context="Submission" FileType=',
        ),
    ],
)
def test_a_half_migrated_file_is_finished(convert, replacements):
    half = convert(edited(example("sdtm-2.0"), *replacements), ct_version="2020-12-18")
    assert half.content() == convert(example("sdtm-2.0"), ct_version="2020-12-18").content()
    assert half.result.output.schema_errors == ()


def with_doctype(subset):
    return edited(example("sdtm-2.0"), "<ODM", f"<!DOCTYPE ODM {subset}>\n<ODM", ">Age<", ">&x;<")


def chained_lists(depth, width):
    def members(level):
        return {f"V{i}": Var("V", has_list(f"L{level + 1}")) for i in range(width)}

    lists = (value_list(f"L{level}", **members(level)) for level in range(depth))
    return define(dataset("VS", Var("A", has_list("L0"))), *lists, version="1.0")


REFUSED = {
    "endless value lists": (chained_lists(60, 1), "nested beyond reason"),
    "empty": (" \n", "is empty"),
    "truncated": (example("sdtm-2.0")[:5000], r"line \d+: .*cut short"),
    "ampersand": (labelled("Age & sex"), r"line \d+: there is a bare &"),
    "mismatched": (labelled("<b>Age"), r"line \d+: the XML is not well-formed"),
    "html": ("<!DOCTYPE html><html><p>Define<br></html>", "HTML page"),
    "text": ("Dataset,Variable\n", "not XML"),
    "binary": (bytes(range(256)), "line"),
    "other xml": ("<catalog/>", "starts with <catalog>"),
    "plain odm": (
        '<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3"><Study/></ODM>',
        "ODM but not a define",
    ),
    "two versions": (
        edited(example("sdtm-2.0"), "</Study>", "<MetaDataVersion/></Study>"),
        "this file has 2",
    ),
    "entity": (with_doctype('[<!ENTITY x "y">]'), "DOCTYPE declares entities"),
    "entity after a quoted >": (
        with_doctype('SYSTEM "a>b" [<!ENTITY x "y">]'),
        "DOCTYPE declares entities",
    ),
    "external entity": (with_doctype('SYSTEM "other.dtd"'), "'x' not defined"),
    "deep": (labelled("<a>" * 300 + "</a>" * 300), "more than 256 deep"),
    "unknown encoding": (example("sdtm-2.0").replace("UTF-8", "Klingon"), "unknown encoding"),
    "mixed encodings": (
        labelled("µg @").encode().replace(b"@", b"\xe9"),
        r"line \d+: .*could garble",
    ),
}


@pytest.mark.parametrize("kind", REFUSED)
@pytest.mark.parametrize("command", ["upgrade", "validate"])
def test_refusals(cli, saved, tmp_path, kind, command):
    if (kind, command) == ("two versions", "validate"):
        command = "upgrade"  # validate reads such a file, to report repeated OIDs.
    data, cause = REFUSED[kind]
    done = cli(command, path := saved(data), "--report", tmp_path / "report.json")
    assert (done.exit_code, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert str(path) in done.stderr
    assert re.search(cause, done.stderr)
    assert list(tmp_path.iterdir()) == [path]


def test_a_missing_or_huge_file_is_refused(tmp_path):
    with pytest.raises(migrate.InputError, match="does not exist"):
        migrate.convert(tmp_path / "define.xml")
    with (tmp_path / "define.xml").open("wb") as file:
        file.truncate(101 * 1024 * 1024)
    with pytest.raises(migrate.InputError, match="over 100 MB"):
        migrate.convert(tmp_path / "define.xml")


@pytest.mark.parametrize("validator", ["lxml", "xmlschema"])
def test_nothing_that_a_document_names_is_fetched(saved, validator):
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}"
        xsi = (
            'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="urn:a '
            f'{url}/a.xsd"'
        )
        xml = edited(
            example("sdtm-2.0"),
            "<ODM",
            f'<?xml-stylesheet href="{url}/a.xsl"?><!DOCTYPE ODM SYSTEM "{url}/a.dtd"><ODM {xsi}',
            '"data/ae.xpt"',
            f'"{url}/ae.xpt"',
        )
        assert etree.fromstring(migrate.convert(saved(xml), validator=validator).xml) is not None
        assert migrate.validate(saved(xml), validator=validator).file.schema_errors == ()
        assert b"<html" in render(saved(xml))
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
