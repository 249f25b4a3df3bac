"""Whether a dataset's name, domain, SAS name and file agree, split datasets included."""

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.decisions.values import NONE
from migrate.document import names as n
from migrate.document.descriptions import alias
from migrate.document.names import identifier
from migrate.document.views import Dataset
from migrate.facts import Aside, Facts
from migrate.standards import classes, domains
from migrate.standards.data_types import is_sas_name
from migrate.standards.labels import guide_label

# fmt: off
DD0045 = Check("DD0045", "Error", "Dataset has no domain",
               field="domain", only_submissions=True, cdisc=(105,))
DD0046 = Check("DD0046", "Error", "Analysis dataset has a domain", field="domain", cdisc=(106,))
DD0047 = Check("DD0047", "Error", "Dataset has no SAS name",
               field="sas_name", only_submissions=True, cdisc=(108,))
DD0049 = Check("DD0049", "Error", "Dataset's name, domain and SAS name differ",
               field="sas_name", cdisc=(110,))
DD0050 = Check("DD0050", "Error", "Split dataset's name does not start with its domain",
               field="sas_name")
DD0051 = Check("DD0051", "Error", "Two datasets have the same SAS name", field="sas_name")
DD0052 = Check("DD0052", "Error", "Dataset's SAS name differs from its file's name",
               field="file", cdisc=(112,))
DD0056 = Check("DD0056", "Error", "Dataset has no file",
               field="file", only_submissions=True, cdisc=(119, 125))
DD0018 = Check("DD0018", "Error", "Dataset's file is not defined",
               field="file", since="1.0", cdisc=(120,))
DD0063 = Check("DD0063", "Error", "Split dataset lacks its domain's label",
               field="domain_label", only_submissions=True, cdisc=(95,))
DM0012 = Check("DM0012", "Warning", "Supplemental dataset lacks its domain's label",
               field="domain_label", since="2.1", only_submissions=True, cdisc=(95, 96))
DD0114 = Check("DD0114", "Error", "Split dataset is of a class that cannot be split", field="class")
DD0115 = Check("DD0115", "Error", "Domain is described both split and whole", field="present")
# fmt: on


@kind_of(DD0046)
class DomainInAdam(Facts):
    says = "{Thing} has a Domain, which an analysis dataset must not have."
    advice = "Remove the Domain."


@kind_of(DD0045)
class NoDomain(Facts):
    says = "{Thing} has no Domain, which every dataset of {family} needs."
    advice = (
        "Give the code of its domain. If this is analysis data, the standard named in the file is "
        "wrong."
    )
    tips = {"--fix": "A migration with --fix adds the Domain."}
    family: str


@kind_of(DD0049, DD0050)
class DomainDiffersFromName(Facts):
    says = "{Thing} has the Domain {domain}, which does not fit its name {name}."
    advice = "Correct whichever is wrong."
    aspect = "domain"
    name: str
    domain: str


def domain(scope: Scope) -> Findings:
    family = scope.claim.family or ""
    for dataset in scope.define.datasets:
        written, code = dataset.element.get("Domain", "").strip(), domains.domain(dataset)
        if family == "ADaM" and written:
            yield scope.breach(DD0046, dataset, DomainInAdam(), NONE)
        if not scope.is_tabulation or code in domains.WITHOUT_DOMAIN:
            continue
        if not written:
            yield scope.breach(DD0045, dataset, NoDomain(family), code)
        elif not _fits(scope, dataset, written.upper()):
            is_part = len(dataset.name) > 2 and domains.has_prefix(dataset, written.upper())
            found = DomainDiffersFromName(dataset.name, written)
            suggest = None if code == written else code
            yield scope.breach(
                DD0050 if is_part else DD0049, dataset, found, suggest, field="domain"
            )


def _fits(scope: Scope, dataset: Dataset, written: str) -> bool:
    name = dataset.name.upper()
    if domains.is_supplemental(dataset):  # 2.0 does not say whose domain such a dataset has.
        is_own_name = scope.define.version == "2.0" and name.startswith(written)
        return is_own_name or domains.parent_name(dataset).startswith(written)
    return name.startswith(written)


@kind_of(DD0047)
class NoSasDatasetName(Facts):
    says = "{Thing} has no SAS name (SASDatasetName)."
    advice = "Give the name that the dataset has in its transport file."


@kind_of(DD0051)
class SasNameUsedTwice(Facts):
    says = "{Thing} has the SAS name {sas_name}, which dataset {other} has too."
    advice = "Give each dataset a SAS name of its own."
    other: str
    sas_name: str


@kind_of(DD0052)
class SasNameDiffersFromFile(Facts):
    says = "{Thing} has the SAS name {sas_name}, and its file is {file}."
    advice = "Correct whichever is wrong, so that the file is named after the dataset."
    sas_name: str
    file: str


@kind_of(DD0049)
class SasNameDiffersFromName(Facts):
    says = "{Thing} has the SAS name {sas_name}, which is not its name {name}."
    advice = DomainDiffersFromName.advice
    name: str
    sas_name: str


@kind_of(DD0050)
class SasNameOutsideDomain(Facts):
    says = (
        "{Thing} is a part of the domain {domain}, and its SAS name {sas_name} does not start with "
        "{domain}."
    )
    advice = DomainDiffersFromName.advice
    domain: str
    sas_name: str


def sas_names(scope: Scope) -> Findings:
    first_named: dict[str, Dataset] = {}
    for dataset in scope.define.datasets:
        written = dataset.element.get("SASDatasetName", "")
        is_its_files = dataset.file_stem.upper() in ("", dataset.location.upper())
        own = dataset.location if is_sas_name(dataset.location) and is_its_files else None
        if not written and dataset.is_in_transport_file:
            yield scope.breach(DD0047, dataset, NoSasDatasetName(), own)
        if not is_sas_name(written):
            continue
        other = first_named.setdefault(written.upper(), dataset)
        if other is not dataset:
            suggest = None if own == written else own
            yield scope.breach(DD0051, dataset, SasNameUsedTwice(other.location, written), suggest)
        yield from _against_the_name(scope, dataset, written.upper())
        if dataset.file_stem and dataset.file_stem.upper() != written.upper():
            found = SasNameDiffersFromFile(written, dataset.file_name or "")
            if dataset.file_stem.upper() == dataset.name.upper():
                yield scope.breach(DD0052, dataset, found, own, field="sas_name")
            else:
                yield scope.breach(DD0052, dataset, found)


def _against_the_name(scope: Scope, dataset: Dataset, sas_name: str) -> Findings:
    name = dataset.name.upper()
    if sas_name == name or not is_sas_name(name):
        return
    code = domains.domain(dataset)
    is_split = scope.is_tabulation and domains.is_split(dataset)
    # The SAS name must also be the file's, and no other dataset's.
    is_free = sum(other.name.upper() == name for other in scope.define.datasets) == 1
    suggest = name if is_free and dataset.file_stem.upper() in ("", name) else None
    if is_split and not sas_name.startswith(code):
        yield scope.breach(DD0050, dataset, SasNameOutsideDomain(code, sas_name), suggest)
    elif not (is_split and name == code):  # The parts of a domain may all have its name.
        yield scope.breach(DD0049, dataset, SasNameDiffersFromName(name, sas_name), suggest)


@kind_of(DD0056)
class NoFile(Facts):
    says = "{Thing} does not name its file."
    advice = "Give the name of its file, or remove the dataset."


@kind_of(DD0018)
class FileOfAnother(Facts):
    title = "Dataset points to a file that is not its own"
    says = (
        "{Thing} has the ArchiveLocationID {document:quoted}, which is not the ID of its own "
        "def:leaf."
    )
    advice = "Give the name of the dataset's own file."
    document: Aside[str]


def files(scope: Scope) -> Findings:
    for dataset in scope.define.datasets:
        cited = dataset.element.get(n.ARCHIVE_LOCATION)
        own = [identifier(leaf) for leaf in dataset.element.iterchildren(n.LEAF)]
        if not cited and not dataset.element.get(n.HAS_NO_DATA):
            yield scope.breach(DD0056, dataset, NoFile(), dataset.file_name)
        elif cited not in own and scope.define.find(n.LEAF, cited) is not None:
            yield scope.breach(DD0018, dataset, FileOfAnother(cited or ""), dataset.file_name)


@kind_of(DD0063)
class PartLacksDomainLabel(Facts):
    says = "{Thing} is a part of the domain {domain}, and does not give that domain's label."
    advice = "Give the label of the whole domain."
    tips = {"--fix": "A migration with --fix adds it, where the define has it elsewhere."}
    domain: str


@kind_of(DM0012)
class SupplementLacksDomainLabel(PartLacksDomainLabel):
    says = "{Thing} qualifies the domain {domain}, and does not give that domain's label."
    advice = "Give the label of the parent domain."


@kind_of(DD0114)
class ClassCannotBeSplit(Facts):
    says = "{Thing} is a part of the domain {domain}, and its class is {class_name}."
    advice = (
        "Only interventions, events and findings may be split. Join the parts, or correct the "
        "class."
    )
    domain: str
    class_name: str


@kind_of(DD0115)
class SplitAndWhole(Facts):
    says = "{Thing} is a part of the domain {domain}, which the define also describes whole."
    advice = "Describe the parts or the whole, not both."
    domain: str


def splits(scope: Scope) -> Findings:
    if not scope.is_tabulation:
        return
    names = {dataset.location.upper() for dataset in scope.define.datasets}
    for dataset in scope.define.datasets:
        code, class_name = domains.domain(dataset), classes.read_class(dataset.class_name)
        lacks_label = alias(dataset.element, n.DOMAIN_DESCRIPTION) is None
        label = guide_label(scope.claim, code)
        if lacks_label and domains.is_supplemental(dataset) and code != "SUPPQUAL":
            yield scope.breach(DM0012, dataset, SupplementLacksDomainLabel(code), label)
        if not domains.is_split(dataset):
            continue
        if lacks_label:
            yield scope.breach(DD0063, dataset, PartLacksDomainLabel(code), label)
        if class_name and class_name not in classes.GENERAL_CLASSES:
            yield scope.breach(DD0114, dataset, ClassCannotBeSplit(code, class_name))
        if code in names:
            yield scope.breach(DD0115, dataset, SplitAndWhole(code))


CHECKS = (domain, sas_names, files, splits)
