"""What a guide has to say about one dataset and its variables."""

import re
from dataclasses import dataclass

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import Dataset, Variable
from migrate.standards import classes, domains
from migrate.standards.claims import Claim, claim_of
from migrate.standards.guides import Guide, Table, generic, guide
from migrate.standards.labels import analysis_label, guide_label
from migrate.standards.mappings import load

_GENERAL = {
    "INTERVENTIONS": ("INTERVENTIONS",),
    "EVENTS": ("EVENTS",),
    "FINDINGS": ("FINDINGS", "FINDINGS ABOUT"),
    "FINDINGS ABOUT": ("FINDINGS", "FINDINGS ABOUT"),
}
_ADAM_STRUCTURES = {classes.ADSL: "ADSL", classes.BDS: "BDS"}
# A variable that is copied from ADSL keeps its label.
_LABELLED_BY = {classes.ADSL: ("ADSL",), classes.BDS: ("BDS", "ADSL")}


@dataclass(frozen=True)
class Membership:
    dataset: Dataset
    claim: Claim
    """The guide that the dataset falls under: the main one or a companion."""
    guides: tuple[Guide, ...]
    """The tables to consult, the most specific first. Empty for a version that mappings/ lacks."""
    table: Table | None
    prefix: str

    @property
    def is_custom(self) -> bool:
        return bool(self.guides) and self.table is None and self.claim.family != "ADaM"

    @property
    def class_name(self) -> str | None:
        """The class that the guide gives a tabulation dataset."""
        return self.table.class_name if self.table and self.claim.family != "ADaM" else None

    def label(self, variable: Variable | None = None) -> str | None:
        """The guide's label for a variable, or else for the dataset, where it has just one."""
        dataset = self.dataset
        has_own_label = domains.is_split(dataset) or domains.is_supplemental(dataset)
        if (has_own_label and not variable) or (variable and variable.parent):
            return None
        if domains.is_associated(dataset) and self.claim.family != "ADaM":
            return None
        return self.label_of(variable.column if variable else "")

    def label_of(self, name: str) -> str | None:
        if self.claim.family == "ADaM":
            structure = self.table.class_name if self.table else ""
            return analysis_label(self.claim, _LABELLED_BY.get(structure, ()), name)
        found = (guide_label(g.claim, _table_name(self.dataset), name) for g in self.guides)
        return next(filter(None, found), None)

    def lacks(self, variable: Variable) -> bool:
        """Whether a standard domain's variable is in neither the guide nor its model."""
        if self.table is None or self.claim.family == "ADaM":
            return False
        # Text past 200 characters goes on in numbered variables.
        return not self.defines(re.sub(r"^(COVAL|TSVAL)\d+$", r"\1", variable.column))

    def defines(self, name: str) -> bool:
        """Whether the guide or its model has a variable of this name for such a dataset."""
        if self.table and self.table.entry(name):
            return True
        class_name = self.class_name or classes.read_class(self.dataset.class_name) or ""
        groups = [_table_name(self.dataset), *_GENERAL.get(class_name, ())]
        if class_name in _GENERAL:
            groups += ["IDENTIFIERS", "TIMING"]
        elif class_name == classes.SPECIAL_PURPOSE:
            groups.append("TIMING")  # CDISC's own examples leave these unflagged.
        names = {name, generic(name, self.prefix)}
        if domains.is_associated(self.dataset) and name in ("APID", "RSUBJID", "RDEVID", "SREL"):
            return True
        if domains.is_supplemental(self.dataset) and name == "SPDEVID":
            return True  # It is how a qualifier names the record of a device.
        return any(names & g.model.get(group, set()) for g in self.guides for group in groups)

    def core_of(self, name: str) -> str | None:
        """Req, Exp, Cond or Perm, for a variable that the guide lists."""
        entry = self.table.entry(name) if self.table else None
        return self.table.cores[entry] if self.table and entry else None

    def is_numeric(self, name: str) -> bool:
        """By its own table or, for a variable of the model, by any domain that has its like."""
        if self.table and (entry := self.table.entry(name)):
            return entry in self.table.numeric
        tables = (pair for known in self.guides for pair in known.tables.items())
        alike = {generic(own, domain) for domain, table in tables for own in table.numeric}
        return generic(name, self.prefix) in alike

    def codelists(self, variable: Variable) -> tuple[str, ...]:
        """The NCI codes of the codelists that the guide gives a variable."""
        if parameter := trial_parameter(variable):
            code = load("terminology")["trial_summary"].get(parameter)
            return (code,) if code else ()
        return self.codelists_of(variable.column)

    def codelists_of(self, name: str) -> tuple[str, ...]:
        if name in load("terminology")["one_use_only"] and not self.claim.is_before("3.3"):
            return ()
        entry = self.table.entry(name) if self.table else None
        if self.table and entry and (entry in self.table.codelists or self.claim.family != "ADaM"):
            return self.table.codelists.get(entry, ())
        # A variable from the model, in a custom domain, or copied into ADaM from SDTM.
        names = name, generic(name, self.prefix)
        found = (known.codelists.get(key) for known in self.guides for key in names)
        return next(filter(None, found), ())

    def subset(self, variable: Variable) -> list[str] | None:
        """The only terms that the guide allows a variable, if that is less than its codelist."""
        if self.claim.family not in ("SDTM", "SEND"):
            return None
        subsets: dict[str, list[str]] = load("terminology")["subsets"]
        return subsets.get(generic(variable.column, self.prefix))


def trial_parameter(item: Variable) -> str | None:
    """The TSPARMCD that a value-level item of TSVAL is for."""
    checks = [check for clause in item.clauses for check in clause if check.variable == "TSPARMCD"]
    values = {
        value for check in checks if check.comparator in ("EQ", "IN") for value in check.values
    }
    return values.pop() if item.column == "TSVAL" and len(values) == 1 else None


def memberships(define: Define, main: Claim) -> dict[Dataset, Membership]:
    """Each dataset under the guide that it is linked to, or else under the main one."""
    found = {}
    for dataset in define.datasets:
        standard = define.find(n.STANDARD, dataset.element.get(n.STANDARD_OID))
        linked = Claim() if standard is None else claim_of(standard)
        if linked and not linked.is_main:
            found[dataset] = membership(dataset, main, linked)
        else:
            found[dataset] = membership(dataset, linked or main)
    return found


def membership(dataset: Dataset, main: Claim, companion: Claim | None = None) -> Membership:
    claim = companion or _companion(dataset, main) or main
    if main.family == "ADaM":
        return _analysis(dataset, main, claim)
    guides = tuple(filter(None, map(guide, dict.fromkeys((claim, main))))) if guide(main) else ()
    names = [_table_name(dataset)]
    if not domains.is_supplemental(dataset):
        names.insert(0, domains.domain(dataset))
    table = next((g.tables[name] for name in names for g in guides if name in g.tables), None)
    return Membership(dataset, claim, guides, table, domains.prefix(dataset))


def _analysis(dataset: Dataset, main: Claim, claim: Claim) -> Membership:
    class_name = classes.read_class(dataset.class_name) or ""
    own, table = guide(main), None
    if own and class_name in _ADAM_STRUCTURES:
        table = own.tables[_ADAM_STRUCTURES[class_name]]
    elif own and classes.occurrence_evidence(dataset):
        occurrence = guide(Claim("OCCDS", main.companion("ADaM-OCCDSIG").version))
        table = occurrence.tables["OCCDS"] if occurrence else None
    # A variable that keeps its SDTM name keeps its values, so any SDTMIG tells its codelist.
    sdtm = guide(Claim("SDTMIG", "3.2"))
    return Membership(dataset, claim, (sdtm,) if own and sdtm else (), table, "")


def _companion(dataset: Dataset, main: Claim) -> Claim | None:
    if main.name == "ADaMIG":
        name = classes.entry(classes.read_class(dataset.class_name)).get("guide")
        return main.companion(name) if name else None
    if main.name != "SDTMIG":
        return None
    if domains.is_associated(dataset):
        return main.companion("SDTMIG-AP")
    devices = guide(main.companion("SDTMIG-MD"))
    # Without a device identifier, a domain such as DE or DT is the sponsor's own.
    if devices and domains.prefix(dataset) in devices.tables and "SPDEVID" in dataset.by_name:
        return devices.claim
    return None


def _table_name(dataset: Dataset) -> str:
    return "SUPPQUAL" if domains.is_supplemental(dataset) else domains.prefix(dataset)
