"""Apply `standard` decisions for the study, and declare those listed as standard:OID.

If the file names a guide with no version, --ig supplies it.
"""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.setters import declare_standard
from migrate.document.views import STUDY, standard_in_words
from migrate.errors import InputError
from migrate.evidence.fields import NONE, standard_attributes
from migrate.rules.base import Reports, decided, exact, rule
from migrate.rules.context import Context
from migrate.standards.claims import Claim, claim_in_words, main_standard, read_claim, written_claim


@rule("decided-standard")
def decided_standard(define: Define, context: Context) -> Reports:
    yield from _main_guide(define, context)
    if context.in_21:
        yield from _declarations(define, context)


def _main_guide(define: Define, context: Context) -> Reports:
    row = context.decisions.find(STUDY, "standard")
    if row is None:
        if context.ig in context.claim.versions and not context.claim.version:
            yield from _supply_version(define, context.claim, context.ig)
        return
    attributes = {} if row.value == NONE else standard_attributes(row.value)
    claim = read_claim(attributes.get("Name"), attributes.get("Version"))
    if not claim.is_main:
        raise InputError(
            f"{context.decisions.name}, row {row.row}: '{row.value}' cannot be a study's main "
            "guide. Use a version of SDTMIG, ADaMIG or SENDIG."
        )
    if claim == context.claim or _is_command_lines(claim, context):
        return
    before, standard = claim_in_words(define) or None, main_standard(define)
    name = claim.name
    if standard is not None:
        standard.attrib.update(attributes)
    elif define.dialects == {"2.1"}:
        declare_standard(define, attributes)
    else:
        define.metadata.set(n.STANDARD_NAME, name := claim.name_in("2.0") or name)
        define.metadata.set(n.STANDARD_VERSION, claim.version)
    context.has_new_standard = True
    yield decided(STUDY, "standard", before, f"{name} {claim.version}", row)


def _supply_version(define: Define, claim: Claim, version: str) -> Reports:
    standard, (name, _) = main_standard(define), written_claim(define)
    if standard is None:
        define.metadata.set(n.STANDARD_VERSION, version)
    else:
        standard.set("Version", version)
    yield exact(STUDY, "standard", name, f"{name} {version}", f"--ig gives the version of {claim}.")


def _is_command_lines(claim: Claim, context: Context) -> bool:
    """Whether --ig or --profile is about to go to this very version, with all that that entails."""
    ceiling = context.profile.guides.get(claim.name) if context.profile else None
    return claim.name == context.claim.name and claim.version in (context.ig, ceiling)


def _declarations(define: Define, context: Context) -> Reports:
    for row in context.decisions.take("standard", lambda at: at.lower().startswith("standard:")):
        if row.value == NONE:
            continue
        oid, attributes = row.location.partition(":")[2].strip(), standard_attributes(row.value)
        standard = define.find(n.STANDARD, oid)
        before = None if standard is None else standard_in_words(standard)
        if standard is not None and _is_command_lines(
            Claim(attributes["Name"], attributes["Version"]), context
        ):
            continue
        if standard is not None:
            edits.put(standard, "PublishingSet", attributes.get("PublishingSet"))
            standard.attrib.update(attributes)
        else:
            standard = declare_standard(define, attributes, oid)
        yield decided(STUDY, "standard", before, standard_in_words(standard), row)
