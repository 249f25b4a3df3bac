"""Whether a dataset's name, domain, SAS name and file agree, split datasets included."""

from migrate.checks.base import Hit, Hits, Scope
from migrate.decisions.values import NONE
from migrate.document import names as n
from migrate.document.descriptions import alias
from migrate.document.names import identifier
from migrate.document.views import Dataset
from migrate.standards import classes, domains
from migrate.standards.data_types import is_sas_name
from migrate.standards.labels import guide_label


def domain(scope: Scope) -> Hits:
    family = scope.claim.family
    for dataset in scope.define.datasets:
        written, code = dataset.element.get("Domain", "").strip(), domains.domain(dataset)
        if family == "ADaM" and written:
            yield Hit("DD0046", dataset, "An analysis dataset has no Domain.", NONE)
        if not scope.is_tabulation or code in domains.WITHOUT_DOMAIN:
            continue
        if not written:
            cause = f"The file claims {family}, whose datasets need a Domain."
            yield Hit("DD0045", dataset, cause, code)
        elif not _fits(scope, dataset, written.upper()):
            is_part = len(dataset.name) > 2 and domains.has_prefix(dataset, written.upper())
            cause = f"Its name is {dataset.name}, and its Domain {written}."
            suggestion = None if code == written else code
            yield Hit("DD0050" if is_part else "DD0049", dataset, cause, suggestion, "domain")


def _fits(scope: Scope, dataset: Dataset, written: str) -> bool:
    name = dataset.name.upper()
    if domains.is_supplemental(dataset):  # 2.0 does not say whose domain such a dataset has.
        is_own_name = scope.define.version == "2.0" and name.startswith(written)
        return is_own_name or domains.parent_name(dataset).startswith(written)
    return name.startswith(written)


def sas_names(scope: Scope) -> Hits:
    first_named: dict[str, Dataset] = {}
    for dataset in scope.define.datasets:
        written = dataset.element.get("SASDatasetName", "")
        is_its_files = dataset.file_stem.upper() in ("", dataset.location.upper())
        own = dataset.location if is_sas_name(dataset.location) and is_its_files else None
        if not written and dataset.is_in_transport_file:
            yield Hit("DD0047", dataset, "It has no SASDatasetName.", own)
        if not is_sas_name(written):
            continue
        other = first_named.setdefault(written.upper(), dataset)
        if other is not dataset:
            cause = f"{other.location} is also {written} in SAS."
            yield Hit("DD0051", dataset, cause, None if own == written else own)
        yield from _against_the_name(scope, dataset, written.upper())
        if dataset.file_stem and dataset.file_stem.upper() != written.upper():
            cause = f"It is {written} in SAS, and its file is {dataset.file_name}."
            if dataset.file_stem.upper() == dataset.name.upper():
                yield Hit("DD0052", dataset, cause, own, "sas_name")
            else:
                yield Hit("DD0052", dataset, cause)


def _against_the_name(scope: Scope, dataset: Dataset, sas_name: str) -> Hits:
    name = dataset.name.upper()
    if sas_name == name or not is_sas_name(name):
        return
    code = domains.domain(dataset)
    is_split = scope.is_tabulation and domains.is_split(dataset)
    # The SAS name must also be the file's, and no other dataset's.
    is_free = sum(other.name.upper() == name for other in scope.define.datasets) == 1
    suggestion = name if is_free and dataset.file_stem.upper() in ("", name) else None
    if is_split and not sas_name.startswith(code):
        yield Hit(
            "DD0050", dataset, f"It is a part of {code}, and is {sas_name} in SAS.", suggestion
        )
    elif not (is_split and name == code):  # The parts of a domain may all have its name.
        yield Hit(
            "DD0049", dataset, f"Its name is {name}, and it is {sas_name} in SAS.", suggestion
        )


def files(scope: Scope) -> Hits:
    for dataset in scope.define.datasets:
        cited = dataset.element.get(n.ARCHIVE_LOCATION)
        own = [identifier(leaf) for leaf in dataset.element.iterchildren(n.LEAF)]
        if not cited and not dataset.element.get(n.HAS_NO_DATA):
            yield Hit("DD0056", dataset, "It does not name its file.", dataset.file_name)
        elif cited not in own and scope.define.find(n.LEAF, cited) is not None:
            cause = f"Its ArchiveLocationID is '{cited}', which is not its own def:leaf."
            yield Hit("DD0018", dataset, cause, dataset.file_name)


def splits(scope: Scope) -> Hits:
    if not scope.is_tabulation:
        return
    names = {dataset.location.upper() for dataset in scope.define.datasets}
    for dataset in scope.define.datasets:
        code, class_name = domains.domain(dataset), classes.read_class(dataset.class_name)
        lacks_label = alias(dataset.element, n.DOMAIN_DESCRIPTION) is None
        label, part = guide_label(scope.claim, code), f"It is a part of {code}"
        if lacks_label and domains.is_supplemental(dataset) and code != "SUPPQUAL":
            cause = f"It qualifies {code}, and does not give that domain's label."
            yield Hit("DM0012", dataset, cause, label)
        if not domains.is_split(dataset):
            continue
        if lacks_label:
            yield Hit("DD0063", dataset, f"{part}, and does not give that domain's label.", label)
        if class_name and class_name not in classes.GENERAL_CLASSES:
            yield Hit("DD0114", dataset, f"{part}, and its class is {class_name}.")
        if code in names:
            yield Hit("DD0115", dataset, f"{part}, which is also described whole.")


CHECKS = (domain, sas_names, files, splits)
