"""Fill in a saved table as a user with no knowledge of the study could."""

from dataclasses import replace

import migrate

PLACEHOLDERS = {
    "annotated_crf": "acrf.pdf",
    "class": "FINDINGS",
    "data_type": "text",
    "dictionary_version": "1.0",
    "domain": "XX",
    "extended": "Yes",
    "file": "file.xpt",
    "href": "file.pdf",
    "length": "8",
    "mandatory": "No",
    "nci_code": "C1",
    "non_standard": "Yes",
    "origin_source": "Sponsor",
    "origin_type": "Assigned",
    "pages": "1",
    "predecessor": "DM.AGE",
    "present": "No",
    "repeating": "No",
    "sas_name": "NAME",
    "significant_digits": "1",
    "standard": "SDTMIG 3.2",
}
TEXTS = (
    *("comment", "decode", "description", "dictionary", "domain_label", "label", "method"),
    *("name", "structure", "text", "title"),
)


def errors(result):
    return [finding for finding in result.findings if finding.severity != "Warning"]


def filled_in(result, define):
    """The suggestion if there is one, and otherwise a placeholder. Nothing is accepted."""
    rows = []
    for row in result.decisions:
        value = row.value or row.suggestion or _placeholder(row, define)
        if value and not row.field.startswith("accept:"):
            rows.append(replace(row, value=value))
    return rows


def _placeholder(row, define):
    dataset = define.dataset(row.location.partition(".")[0])
    if row.field in ("keys", "where") and dataset is not None:
        oids = dataset.xpath("ItemRef/@ItemOID")
        first = [define.by_oid["ItemDef", oid].get("Name") for oid in oids[:1]]
        return "".join(first) + "=X" * (row.field == "where") if first else ""
    if row.field == "codelist":
        uncoded = define["//CodeList[not(Alias)][CodeListItem or EnumeratedItem]/@OID"]
        return next(iter(uncoded), "none")
    return f"About {row.location}"[:40] if row.field in TEXTS else PLACEHOLDERS.get(row.field, "")


def before_and_after(path):
    from build_define import Migrated

    options = {"fix": True, "ct_version": "2020-12-18", "validator": "lxml"}
    first = migrate.convert(path, **options)
    return first, migrate.convert(path, decisions=filled_in(first, Migrated(first)), **options)
