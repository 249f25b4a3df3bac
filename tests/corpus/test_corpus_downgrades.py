import pytest
from build_define import Migrated, Xml, needs_shared
from corpus_files import DATE, converted, each, faults, path_of

import migrate
from migrate.document.reader import read_define
from migrate.report.formats import decisions_bytes
from migrate.standards.claims import main_claim

pytestmark = needs_shared


def back(result, folder, **options):
    path = result.write(folder / "between.xml", force=True)
    return Migrated(migrate.convert(path, validator="lxml", **options))


@each("2.1")
def test_downgrade_passes_the_audit_and_keeps_every_sentence(name, tmp_path):
    down = converted(name, to="2.0")
    assert faults(down.result, tmp_path) == []
    assert down.result.output.schema_errors == ()
    assert [f for f in down.result.new_findings if f.title.startswith("Unused")] == []
    kept = " ".join(" ".join([*down["//text()"], *down["//@Description"]]).split())
    for sentence in Xml(path_of(name).read_bytes())["//TranslatedText/text()"]:
        assert " ".join(sentence.split()) in kept


@each()
def test_every_lower_guide_passes_the_audit(name, tmp_path):
    claim = main_claim(read_define(path_of(name).read_bytes(), path_of(name)))
    lower = [v for v in claim.versions if claim.version and v < claim.version]
    outcomes = {v: faults(converted(name, ig=v).result, tmp_path) for v in lower}
    assert outcomes == {version: [] for version in lower}


def test_msg_example_at_sdtmig_32():
    down = converted("2.1/msg2-sdtm33-full-example", ig="3.2")
    flags = {
        f"{d}.{v}"
        for d in down["//ItemGroupDef/@Name"]
        for v in down.dataset(d).xpath("ItemRef/@ItemOID")
        if v.endswith("LOBXFL")
    }
    baseline = {f"{f.split('.')[0]}.{f.split('.')[-1]}" for f in flags if f[:2] not in ("FT", "OE")}
    expected = {"FT", "NV", "OE", "DM.ARMNRS", "DM.ACTARMUD", "MH.MHEVDTYP", "VS.VSREPNUM"}
    assert down.flagged("IsNonStandard") == expected | baseline
    assert down.standards[:2] == ["SDTMIG 3.2", "SDTMIG-MD 1.0"]
    assert down.classes("DI") == ["SPECIAL PURPOSE"]


@each("2.0")
def test_up_and_down_returns_the_source_but_for_recorded_changes(name, tmp_path):
    up = converted(name, ct_version=DATE).result
    down = back(up, tmp_path, to="2.0").result
    differences = migrate.diff(path_of(name), down.write(tmp_path / "down.xml")).differences
    normalised = {"class", "origin", "standard", "stylesheet", "comment", "schemaLocation"}
    normalised |= {"Domain", "domain"}  # Of a SUPP-- dataset, and its label.
    assert {d.field.split()[0] for d in differences} <= normalised
    assert {d.location for d in differences} <= {c.location for c in (*up.changes, *down.changes)}


def facts(xml):
    """What 2.0 cannot hold, for each use of each thing."""

    def walk(holder, at):
        for number, ref in enumerate(holder.iter("ItemRef")):
            item = xml.by_oid.get(("ItemDef", ref.get("ItemOID")))
            if item is not None:
                origins = [(o.get("Type"), o.get("Source")) for o in item.iter("Origin")]
                yield (*at, number), (origins, ref.get("IsNonStandard"), ref.get("HasNoData"))
                for oid in item.xpath("ValueListRef/@ValueListOID"):
                    yield from walk(xml.by_oid["ValueListDef", oid], (*at, number))

    flags = ("StandardOID", "IsNonStandard", "HasNoData")
    found = {e.get("OID"): list(map(e.get, flags)) for e in xml["//ItemGroupDef | //CodeList"]}
    for dataset in xml["//ItemGroupDef"]:
        found[dataset.get("OID")] += xml.classes(dataset.get("Name"))
        found |= dict(walk(dataset, (dataset.get("OID"),)))
    names = ("OID", "Name", "Type", "PublishingSet", "Version", "Status")
    return found | {
        "standards": [list(map(s.get, names)) for s in xml["//Standard"]],
        "context": xml["@Context"],
    }


@pytest.mark.parametrize("table", ["saved.csv", "saved.xlsx"])
@each("2.1")
def test_saved_decisions_restore_what_20_cannot_hold(name, table, tmp_path, saved):
    down = converted(name, to="2.0").result
    decisions = saved(decisions_bytes(tmp_path / table, down.decisions), table)
    up = back(down, tmp_path, decisions=decisions)
    source = path_of(name).read_bytes().replace(b"STDTMIG", b"SDTMIG")  # Its one schema error.
    assert facts(up) == facts(Xml(source))
    assert up.asked("decisions") == []
    assert converted(name, to="2.0", decisions=decisions).result.xml == down.xml


def test_unaided_round_trip_restores_most_origins_and_every_subclass_and_custom_domain(tmp_path):
    same = total = 0
    for name in ("2.1/cdisc01-spec-example-sdtm-2-1-0", "2.1/cdisc-sample-adam-arm-2-1-0"):
        source, up = (
            Xml(path_of(name).read_bytes()),
            back(converted(name, to="2.0").result, tmp_path),
        )
        pairs = list(zip(source["//Origin"], up["//Origin"], strict=True))
        same += sum(dict(old.attrib) == dict(new.attrib) for old, new in pairs)
        total += len(pairs)
        assert up["//SubClass/@Name"] == source["//SubClass/@Name"]
        assert source.flagged("IsNonStandard") <= up.flagged("IsNonStandard")
    assert same / total >= 0.98
