"""Each dataset's attributes, keys, class and flags."""

from collections import Counter

from migrate.checks.base import Hits, Scope
from migrate.document import names as n
from migrate.document.descriptions import alias
from migrate.document.names import identifier
from migrate.standards import classes, domains


def attributes(scope: Scope) -> Hits:
    family, purpose = scope.claim.family, scope.claim.purpose
    for dataset in scope.define.datasets:
        get, code = dataset.element.get, domains.domain(dataset)
        if family in ("SDTM", "SEND"):
            if not get("Domain", "").strip() and code not in domains.WITHOUT_DOMAIN:
                yield "DD0045", dataset, f"The file claims {family}, whose datasets need a Domain."
        elif family == "ADaM" and get("Domain"):
            yield "DD0046", dataset, "An analysis dataset has no Domain."
        if family and get("Purpose") != purpose:
            yield (
                "DD0053",
                dataset,
                f"Its Purpose is '{get('Purpose', '')}', and {family} needs {purpose}.",
            )
        if not get("SASDatasetName"):
            yield "DD0047", dataset, "It has no SASDatasetName."
        if not get(n.ARCHIVE_LOCATION) and not get(n.HAS_NO_DATA):
            yield "DD0056", dataset, "It does not name its file."
        if not dataset.label.strip():
            yield "DD0057", dataset, "It has no label."
        if get("IsReferenceData") == get("Repeating") == "Yes":
            yield "DD0135", dataset, "Reference data has no subjects, so it cannot repeat for them."


def splits(scope: Scope) -> Hits:
    if scope.claim.family not in ("SDTM", "SEND"):
        return
    names = {dataset.location.upper() for dataset in scope.define.datasets}
    for dataset in filter(domains.is_split, scope.define.datasets):
        code, class_name = domains.domain(dataset), classes.read_class(dataset.class_name)
        part = f"It is a part of {code}"
        if not alias(dataset.element, n.DOMAIN_DESCRIPTION):
            yield "DD0063", dataset, f"{part}, and does not give that domain's label."
        if class_name and class_name not in classes.GENERAL_CLASSES:
            yield "DD0114", dataset, f"{part}, and its class is {class_name}."
        if code in names:
            yield "DD0115", dataset, f"{part}, which is also described whole."


def keys(scope: Scope) -> Hits:
    for dataset in scope.define.datasets:
        refs = dataset.element.iterchildren(n.ITEM_REF)
        numbers = Counter(number for ref in refs if (number := ref.get("KeySequence")))
        if not numbers and not dataset.element.get(n.DOMAIN_KEYS, "").strip():
            yield "DD0040", dataset, "It has no key variables."
        for number, count in numbers.items():
            if count > 1:
                yield "DD0041", dataset, f"{count} variables are key number {number}."


def classification(scope: Scope) -> Hits:
    claim, version = scope.claim, scope.define.version
    for dataset in scope.define.datasets:
        written = dataset.class_name
        name = classes.read_class(written)
        if not written:
            # 2.1 has an analysis dataset that is not ADaM go without.
            if not (claim.family == "ADaM" and dataset.element.get(n.IS_NON_STANDARD)):
                yield "DD0054", dataset, "It has no class."
        elif name != written:
            yield (
                "DD0055",
                dataset,
                f"'{written}' is not a class{f'; it is spelled {name}' if name else ''}.",
            )
        elif not classes.fits_family(written, claim):
            yield "DD0055", dataset, f"{claim.family} has no class {written}."
        elif version == "2.0" and (other := classes.stand_in(written, claim, version)):
            yield (
                "DD0055",
                dataset,
                f"Define-XML 2.0 with {claim} has no {written}; it uses {other}.",
            )
        for subclass in dataset.subclasses:
            if not classes.subclass_fits(subclass, written):
                yield "DD0140", dataset, f"{subclass} is not a subclass of {written}."


def flags(scope: Scope) -> Hits:
    for dataset in scope.define.datasets:
        get = dataset.element.get
        standard = scope.define.find(n.STANDARD, get(n.STANDARD_OID))
        if get(n.STANDARD_OID) and get(n.IS_NON_STANDARD):
            yield "DD0120", dataset, "It names a guide and is also flagged non-standard."
        elif not get(n.STANDARD_OID) and not get(n.IS_NON_STANDARD):
            yield "DD0121", dataset, "It names no guide and is not flagged non-standard."
        if standard is not None and standard.get("Type") != "IG":
            yield "DD0122", dataset, "Its standard is terminology, not a guide."
        if get(n.HAS_NO_DATA) and not get(n.COMMENT_OID):
            yield "DD0133", dataset, "It is flagged HasNoData and has no comment."


def parameters(scope: Scope) -> Hits:
    """Only a basic data structure has parameters, so a remapped class can strand a result's."""
    class_of = {
        identifier(d.element): classes.read_class(d.class_name) or "" for d in scope.define.datasets
    }
    for result in scope.define.all(n.ANALYSIS_RESULT) if scope.claim.family == "ADaM" else ():
        analysed = (
            class_of.get(e.get("ItemGroupOID", ""), "") for e in result.iter(n.ANALYSIS_DATASET)
        )
        if result.get("ParameterOID") and not any(name.endswith(classes.BDS) for name in analysed):
            yield (
                "DD0093",
                result,
                f"{identifier(result)} names a parameter, and none of its datasets is BDS.",
            )
