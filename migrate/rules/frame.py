"""The rules that every migration starts with: the file's encoding, version and stylesheet."""

import re

from migrate.catalogue.properties import (
    CREATED,
    DEFINE_VERSION,
    ENCODING,
    NAMESPACES,
    ODM_VERSION,
    SCHEMA_LOCATION,
    STYLESHEET,
    XML_DECLARATION,
)
from migrate.document import names as n
from migrate.document import stylesheets
from migrate.document.define import Define
from migrate.document.layout import stylesheet_of
from migrate.document.views import STUDY
from migrate.document.writer import declare_utf8
from migrate.facts import Facts
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import assumed, exact
from migrate.rules.study import Study
from migrate.rules.watch import Watch
from migrate.standards.claims import version_key
from migrate.standards.define_releases import release_needed


class EncodingIsInferred(Facts):
    title = "The encoding of the source was inferred"
    says = "The source does not say that it is in {encoding}. That was inferred from its bytes."
    advice = (
        "Look at the text that is not English in the output. If it is garbled, correct the "
        "encoding in the source's first line."
    )
    encoding: str


class DateIsTheSources(Facts):
    title = "The define keeps the date of its source"
    says = "That is the date of the source, and not of this migration."
    advice = "Give the date and time that the new define should have, or accept the old one."


@rule("encoding")
def encoding(define: Define, study: Study) -> Steps:
    """Record that the output is UTF-8 and starts with an XML declaration, where the source did not.

    A source that is not in the encoding it declares is read as what it is. The writer always writes
    UTF-8, so skipping this rule only leaves the record out.
    """
    source = define.source
    its_encoding = Watch(define, define.root, ENCODING)
    its_declaration = Watch(define, define.root, XML_DECLARATION)
    declare_utf8(define)
    reason = "The output is always UTF-8."
    if source.is_misdeclared:
        reason = f"The bytes are {source.encoding}, and were read as that."
    inferred = EncodingIsInferred(source.encoding)
    yield its_encoding.done(assumed(inferred) if source.guessed else exact(reason))
    yield its_declaration.done(exact("A define must start with its XML declaration."))
    if source.guessed:
        yield from ask(STUDY, inferred)


@rule("define-version")
def define_version(define: Define, study: Study) -> Steps:
    """Set the namespaces, DefineVersion, ODMVersion and schemaLocation of the target version."""
    grounds = exact(f"The target is Define-XML {study.target}.")
    yield Edit(define.root, NAMESPACES, study.target, grounds)
    written = define.metadata.get(n.DEFINE_VERSION, "")
    if not re.fullmatch(n.DEFINE_VERSIONS[study.target], written):
        yield Edit(define.metadata, DEFINE_VERSION, f"{study.target}.0", grounds)
    if study.changes_version:
        yield Edit(define.root, ODM_VERSION, "1.3.2", grounds)
        if hints := define.root.get(n.SCHEMA_LOCATION):
            yield Edit(define.root, SCHEMA_LOCATION, _schema_location(define, hints), grounds)


@rule("define-release")
def define_release(define: Define, study: Study) -> Steps:
    """Claim a release after Define-XML 2.1.0 if a value needs one, such as the origin Other."""
    need = release_needed(define)
    claimed = version_key(define.metadata.get(n.DEFINE_VERSION, ""))
    is_authors_own = not study.upgrades and need.release == study.source.release_needed
    if study.target == "2.1" and claimed < version_key(need.release) and not is_authors_own:
        reason = f"The schema of 2.1.0 lacks '{need.value}', and that of {need.release} has it."
        yield Edit(define.metadata, DEFINE_VERSION, need.release, exact(reason))


@rule("creation-date")
def creation_date(define: Define, study: Study) -> Steps:
    """Keep the source's CreationDateTime, and say so. A `created` decision gives another."""
    is_another_file = study.changes_version or study.guide.is_new
    is_decided = study.decisions.row_for(define.root, "created")
    if is_another_file and define.root.get("CreationDateTime") and not is_decided:
        yield Watch(define, define.root, CREATED).reformatted(
            assumed(DateIsTheSources(), ("created", ""))
        )


def _schema_location(define: Define, written: str) -> str:
    """The hint for the target's schema, followed by any hints for extensions."""
    words = written.split()
    pairs = zip(words[::2], words[1::2], strict=False)
    others = [
        f"{uri} {place}" for uri, place in pairs if not re.search("/ns/(odm|def|arm|ADaMRes)/", uri)
    ]
    has_arm = define.all("{*}AnalysisResultDisplays")
    schema = "arm1-0-0.xsd" if has_arm else f"define{define.version.replace('.', '-')}-0.xsd"
    return " ".join([n.ODM_URIS[define.version], schema, *others])


@rule("stylesheet")
def stylesheet(define: Define, study: Study) -> Steps:
    """Point the stylesheet instruction at the target version's stylesheet, beside the output."""
    if not study.changes_version:
        return
    name = stylesheets.NAMES[study.target]
    if stylesheet_of(define.root) != name:
        reason = f"This is the stylesheet for Define-XML {study.target}."
        yield Edit(define.root, STYLESHEET, name, exact(reason))
