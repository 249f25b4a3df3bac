"""Attributes that are missing, blank or out of place, where there is one right answer."""

from migrate.catalogue.properties import (
    DOMAIN,
    FILE_TYPE,
    NCI_CODE,
    ODM_VERSION,
    SAS_DATASET_NAME,
    SAS_FIELD_NAME,
    SIGNIFICANT_DIGITS,
)
from migrate.document import edits
from migrate.document import names as n
from migrate.document.blanks import is_bare_nci_code, is_blank_alias, is_blank_page_ref
from migrate.document.define import Define
from migrate.document.names import parent_of
from migrate.evidence.values import has_another_type
from migrate.facts import Facts
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import exact, lost
from migrate.rules.study import Study
from migrate.rules.watch import Watch, all_done, watch_around
from migrate.standards.data_types import DATES_AND_TIMES, is_sas_name


class OnlyAFloatHasDecimals(Facts):
    title = "Only a float keeps its number of decimals"
    says = "Only a float has significant digits."


class AnalysisHasNoDomain(Facts):
    title = "The domain code was taken off an analysis dataset"
    says = "An analysis dataset has no Domain."


@rule("sas-names")
def sas_names(define: Define, study: Study) -> Steps:
    """Fill in a missing SASDatasetName or SASFieldName from a name that is a legal SAS name."""
    grounds = exact("A submission requires it, and the name is a legal SAS name.")
    for dataset in define.datasets:
        if not dataset.element.get("SASDatasetName") and is_sas_name(dataset.own_name):
            yield Edit(dataset, SAS_DATASET_NAME, dataset.own_name, grounds)
    for item, uses in define.uses.items():
        name, is_variable = item.get("Name", ""), any(not use.parent for use in uses)
        if is_variable and not item.get("SASFieldName") and is_sas_name(name):
            yield Edit(item, SAS_FIELD_NAME, name, grounds)
        elif item.get("SASFieldName") == "":
            yield Edit(item, SAS_FIELD_NAME, None, exact("It was blank."))


@rule("significant-digits")
def significant_digits(define: Define, study: Study) -> Steps:
    """Take SignificantDigits off every type but float, unless the data shows that it is one."""
    loss = lost(OnlyAFloatHasDecimals())
    for item, uses in define.uses.items():
        is_no_float = item.get("DataType") in ("text", "integer", *DATES_AND_TIMES)
        has_digits = item.get("SignificantDigits") is not None
        if is_no_float and has_digits and not has_another_type(study.data, uses):
            says_nothing = item.get("SignificantDigits", "").strip() in ("", "0")
            yield Edit(item, SIGNIFICANT_DIGITS, None, exact(loss.reason) if says_nothing else loss)


@rule("analysis-domain")
def analysis_domain(define: Define, study: Study) -> Steps:
    """Take Domain off analysis datasets."""
    if study.family != "ADaM":
        return
    loss = lost(AnalysisHasNoDomain())
    for dataset in define.datasets:
        says_nothing = dataset.element.get("Domain", "").strip() in ("", dataset.name)
        yield Edit(dataset, DOMAIN, None, exact(loss.reason) if says_nothing else loss)


@rule("blank-alias")
def blank_alias(define: Define, study: Study) -> Steps:
    """Remove an alias that has no name, and give an NCI code with no context its context."""
    for alias in define.all(n.ALIAS):
        if is_blank_alias(alias):
            watches = watch_around(define, alias)
            edits.remove(alias)
            yield from all_done(watches, exact("The alias was blank."))
        elif is_bare_nci_code(alias):
            watches = [*watch_around(define, alias), Watch(define, parent_of(alias), NCI_CODE)]
            alias.set("Context", n.NCI_CODE)
            yield from all_done(watches, exact("On a codelist or term, this is an NCI code."))


@rule("blank-pages")
def blank_pages(define: Define, study: Study) -> Steps:
    """Remove a page reference that says nothing at all. The reference to its document stays."""
    for ref in define.all(n.PAGE_REF):
        if is_blank_page_ref(ref):
            watches = watch_around(define, ref)
            edits.remove(ref)
            yield from all_done(watches, exact("The page reference was blank."))


@rule("file-header")
def file_header(define: Define, study: Study) -> Steps:
    """Set ODMVersion and FileType to the only values that Define-XML allows."""
    grounds = exact("Define-XML allows no other value.")
    yield Edit(define.root, ODM_VERSION, "1.3.2", grounds)
    yield Edit(define.root, FILE_TYPE, "Snapshot", grounds)
