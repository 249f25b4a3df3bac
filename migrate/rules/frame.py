"""The rules that every migration starts with: the file's encoding, version and stylesheet."""

import re

from lxml import etree

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.layout import stylesheet_instructions, stylesheet_of
from migrate.document.views import STUDY
from migrate.rules.base import Ask, Note, Reports, assumed, exact, rule
from migrate.rules.context import Context

STYLESHEETS = {"2.0": "define2-0-0.xsl", "2.1": "define2-1.xsl"}


@rule("encoding")
def encoding(define: Define, context: Context) -> Reports:
    """Record that the output is UTF-8 and starts with an XML declaration, where the source did not.

    A source that is not in the encoding it declares is read as what it is. The writer always writes
    UTF-8, so skipping this rule only leaves the record out.
    """
    source, declaration = define.source, define.layout.declaration
    if source.is_misdeclared:
        before = (
            f"{source.encoding} (declared as {source.declared})"
            if source.declared
            else source.encoding
        )
        reason = f"The bytes are {source.encoding}, and were read as that."
        yield (assumed if source.guessed else exact)(STUDY, "encoding", before, "UTF-8", reason)
        if source.guessed:
            yield Ask(
                STUDY,
                f"The file does not say that it is {source.encoding}; that was inferred from its "
                "bytes. Look at its non-English text in the output. If that is garbled, correct "
                "the encoding in the source's first line.",
            )
    elif source.encoding.upper() != "UTF-8":
        yield exact(STUDY, "encoding", source.encoding, "UTF-8", "The output is always UTF-8.")
    if not declaration.startswith("<"):
        place = "after blank lines" if declaration else None
        reason = "A define must start with its XML declaration."
        yield exact(STUDY, "XML declaration", place, "first line", reason)


@rule("define-version")
def define_version(define: Define, context: Context) -> Reports:
    """Set the namespaces, DefineVersion, ODMVersion and schemaLocation of the target version."""
    written = define.metadata.get(n.DEFINE_VERSION)
    fits = re.fullmatch(n.DEFINE_VERSIONS[context.target], written or "")
    reason = f"The target is Define-XML {context.target}."
    proper = {n.ODM_URIS[context.target], n.DEF_URIS[context.target]}
    if old := define.namespaces - proper:
        yield exact(
            STUDY, "namespace", _short(old), _short(proper - define.namespaces or proper), reason
        )
    if not fits:
        define.metadata.set(n.DEFINE_VERSION, f"{context.target}.0")
        yield exact(STUDY, "DefineVersion", written, f"{context.target}.0", reason)
    if define.dialects == {context.target}:
        return
    define.version = context.target
    if (odm := define.root.get("ODMVersion")) != "1.3.2":
        define.root.set("ODMVersion", "1.3.2")
        yield exact(STUDY, "ODMVersion", odm, "1.3.2", reason)
    if before := define.root.get(n.SCHEMA_LOCATION):
        define.root.set(n.SCHEMA_LOCATION, after := _schema_location(define, before))
        yield exact(STUDY, "schemaLocation", before, after, reason)


def _short(uris: set[str]) -> str:
    return ", ".join(sorted(uri.rpartition("/ns/")[2] for uri in uris))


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
def stylesheet(define: Define, context: Context) -> Reports:
    """Point the stylesheet instruction at the target version's stylesheet, beside the output."""
    name, before = STYLESHEETS[context.target], stylesheet_of(define.root)
    if define.dialects == {context.target}:
        return
    if context.target == "2.0":
        yield Note(f"Put CDISC's {name} beside the output to view it: it is not supplied.")
    if before != name:
        text = f'type="text/xsl" href="{name}"'
        if instructions := stylesheet_instructions(define.root):
            instructions[0].text = text
        else:
            define.root.addprevious(etree.PI("xml-stylesheet", text))
        reason = f"This is the stylesheet for Define-XML {context.target}."
        yield exact(STUDY, "stylesheet", before, name, reason)
