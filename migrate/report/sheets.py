"""A report as a summary and tables, which the web page and the workbook both lay out."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from migrate.checks.finding import cite
from migrate.compare.diff import Comparison
from migrate.document.define import Define
from migrate.document.reader import read_define
from migrate.document.schema import SchemaError
from migrate.english import listed
from migrate.matter import Matter
from migrate.proof.reconcile import Unexplained
from migrate.record import KINDS, Accepted, Change, Finding, Receipt
from migrate.report import wording
from migrate.report.guide_tables import guide_tables
from migrate.report.outcome import Outcome, verdicts_tally
from migrate.report.tables import Row, Sheet, dataset_of
from migrate.run.evidence import EvidenceFile
from migrate.run.result import FileInfo, Result
from migrate.run.validation import Validation
from migrate.version import VERSION

_QUESTION_KINDS = {"blocking": "blocking", "doubt": "doubt", "question": "to confirm"}
_QUESTION_COLUMNS = {"Kind": 12, "Rule": 20, "Dataset": 11, "Location": 30, "Question": 90}
_CHANGE_COLUMNS = {
    "Kind": 12,
    "Rule": 19,
    "Dataset": 11,
    "Location": 24,
    "Field": 18,
    "Before": 27,
    "After": 27,
    "Reason": 38,
}


@dataclass(frozen=True)
class Report:
    title: str
    summary: list[tuple[str, str]]
    sheets: list[Sheet]
    guide: list[Sheet] = field(default_factory=list)
    """The tables for a reviewer's guide."""
    output: Define | None = None
    """A single migration's output, which is read once for these tables and for the page."""


def build_report(subject: Result | Comparison | list[Outcome], options: dict[str, str]) -> Report:
    if isinstance(subject, Result):
        output = read_define(subject.xml, subject.output.path, with_layout=False)
        report = _migration(subject, subject.evidence)
        report = replace(report, guide=guide_tables(subject, output), output=output)
    elif isinstance(subject, Comparison):
        report = _comparison(subject)
    elif len(subject) == 1 and isinstance(validation := subject[0].result, Validation):
        report = _validation(validation)
    else:
        report = _portfolio(subject)
    given = " ".join(f"--{name} {value}".strip() for name, value in options.items())
    report.summary.extend([("Options", given or "none"), ("Tool", f"define-migrate {VERSION}")])
    return report


def _about(role: str, file: FileInfo, *, is_validated: bool = True) -> list[tuple[str, str]]:
    state = wording.versions(file)
    if is_validated and (file.schema_errors or not file.is_workbook):
        state += f"; {wording.validity(file)}"
    return [(role, str(file.path)), (f"{role} version", state), (f"{role} SHA-256", file.sha256)]


def _migration(result: Result, evidence: Iterable[EvidenceFile] = ()) -> Report:
    """A portfolio lists no evidence, and so reads no dataset for its hash."""
    summary = [
        ("Verdict", str(result.verdict)),
        *_about("Source", result.input),
        *_about("Output", result.output),
        *((f"{file.role} SHA-256", f"{file.sha256} {file.path}") for file in evidence),
        ("Questions", wording.questions_tally(result)),
        ("Findings", wording.errors_tally(result)),
        ("Changes", wording.changes_tally(result)),
        ("Checks", wording.checks_tally(result)),
        ("Proof", wording.proof(result)),
        *(("Not checked", sentence) for sentence in result.not_checked),
        *(("Note", note) for note in result.notes),
    ]
    return Report(f"Migration of {result.input.path.name}", summary, _migration_sheets(result))


def _migration_sheets(result: Result) -> list[Sheet]:
    status = dict.fromkeys(result.new_findings, "new")
    status |= dict.fromkeys(result.already_lacking, "already lacking")
    checks = [
        *(("in source", *_schema_error(e)) for e in result.input.schema_errors),
        *(
            ("inherited" if e.inherited else "new", *_schema_error(e))
            for e in result.output.schema_errors
        ),
        *((status.get(f, "inherited"), *_finding(f)) for f in result.findings),
        *(("resolved", *_finding(f)) for f in result.resolved_findings),
    ]
    by_need = sorted(result.changes, key=lambda c: (wording.is_folded(c), -KINDS.index(c.kind)))
    changes = [*map(_unexplained, result.unexplained), *map(_change, by_need)]
    questions = [_question(m) for m in result.matters if m.need in _QUESTION_KINDS]
    return [
        Sheet("Questions", _QUESTION_COLUMNS, questions),
        Sheet("Changes", _CHANGE_COLUMNS, changes),
        *_of_a_workbook(result),
        Sheet("Validation", {"Status": 11, **_finding_columns(result.output)}, checks),
        *_accepted(result.accepted),
        *_receipts(result.receipts),
    ]


def _finding_columns(file: FileInfo) -> dict[str, int]:
    place = {"Cell": 17} if file.is_workbook else {"Line": 7}
    return {"Severity": 11, "Rule": 10, "Dataset": 11, "Location": 32, **place, "Finding": 85}


def _of_a_workbook(result: Result) -> list[Sheet]:
    cells: list[Row] = [
        (c.sheet, wording.cell_name(c), c.column, c.before or "", c.after or "", c.location, c.rule)
        for c in result.cells
    ]
    missing: list[Row] = [
        (w.what, w.location, w.value or "", w.advice) for w in result.without_cell
    ]
    columns = {"Sheet": 14, "Cell": 10, "Column": 18, "Before": 34, "After": 34, "Location": 30}
    sheets = (
        Sheet("Cells", {**columns, "Rule": 19}, cells),
        Sheet(
            "Without a cell", {"What": 30, "Location": 30, "Value": 30, "What to do": 60}, missing
        ),
    )
    return [sheet for sheet in sheets if sheet.rows]


def _receipts(receipts: tuple[Receipt, ...]) -> list[Sheet]:
    rows: list[Row] = []
    for receipt in receipts:
        row = receipt.decision
        written = row.position if row.row else "", row.location, row.field, row.value
        outcome = listed(receipt.covers, 20), receipt.reason, wording.how_given(receipt)
        rows.append((receipt.status, *written, *outcome))
    columns = {
        "Status": 12,
        "Row": 9,
        "Location": 30,
        "Field": 20,
        "Value": 34,
        "At": 40,
        "Reason": 40,
        "Given": 11,
    }
    return [Sheet("Decisions", columns, rows)] if rows else []


def _accepted(accepted: tuple[Accepted, ...]) -> list[Sheet]:
    rows: list[Row] = [
        (a.rule, dataset_of(a.location), a.location, wording.reason_for(a)) for a in accepted
    ]
    columns = {"Rule": 20, "Dataset": 11, "Location": 36, "Reason": 90}
    return [Sheet("Accepted", columns, rows)] if rows else []


def _question(m: Matter) -> Row:
    return _QUESTION_KINDS[m.need], m.rule, m.at.heading, m.name, m.text


def _change(c: Change) -> Row:
    before, after = c.before or "", c.after or ""
    return c.kind, c.rule, dataset_of(c.location), c.location, c.field, before, after, c.reason


def _unexplained(u: Unexplained) -> Row:
    values = u.field, u.before or "", u.after or ""
    return "unexplained", "", dataset_of(u.location), u.location, *values, "This is our bug."


def _schema_error(e: SchemaError) -> Row:
    return "Schema", "schema", dataset_of(e.location), e.location, str(e.line or ""), e.message


def _finding(f: Finding) -> Row:
    cited = cite(f.cdisc_rules, [f.pinnacle21_rule])
    message = f"{f.message} ({cited})" if cited else f.message
    place = f.place.removeprefix("line ")
    return f.severity, f.rule, dataset_of(f.location), f.location, place, message


def _comparison(comparison: Comparison) -> Report:
    differences = comparison.differences
    rows: list[Row] = [
        (d.category, dataset_of(d.location), d.location, d.field, d.old or "", d.new or "")
        for d in differences
    ]
    summary = [
        *_about("Old", comparison.old, is_validated=False),
        *_about("New", comparison.new, is_validated=False),
        ("Differences", wording.tally([d.category for d in differences], ("content", "version"))),
        *(("Note", note) for note in comparison.notes),
    ]
    columns = {"Kind": 11, "Dataset": 11, "Location": 32, "Field": 20, "Before": 45, "After": 45}
    title = f"{comparison.old.path.name} compared with {comparison.new.path.name}"
    return Report(title, summary, [Sheet("Changes", columns, rows)])


def _validation(validation: Validation) -> Report:
    summary = [*_about("File", validation.file), ("Findings", wording.findings_tally(validation))]
    summary += [("Note", note) for note in validation.notes]
    columns = _finding_columns(validation.file)
    sheet = Sheet("Validation", columns, list(map(_finding, validation.findings)))
    return Report(
        f"Validation of {validation.file.path.name}",
        summary,
        [sheet, *_accepted(validation.accepted)],
    )


def _portfolio(outcomes: list[Outcome]) -> Report:
    files: list[Row] = []
    merged: dict[str, Sheet] = {}
    for outcome in outcomes:
        path, result = str(outcome.path), outcome.result
        if result is None:
            cause = (outcome.error or "").removeprefix(path).lstrip(":, ")
            files.append((path, outcome.verdict, cause, ""))
            continue
        single = _validation(result) if isinstance(result, Validation) else _migration(result)
        evidence = (f"{k}: {value}" for k, value in single.summary if "SHA" in k or k == "Output")
        files.append((path, outcome.verdict, _figures(result), "\n".join(evidence)))
        for sheet in single.sheets:
            empty = Sheet(sheet.name, {"File": 30, **sheet.columns}, [])
            merged.setdefault(sheet.name, empty).rows.extend((path, *row) for row in sheet.rows)
    overview = Sheet("Files", {"File": 40, "Verdict": 14, "Result": 60, "Evidence": 70}, files)
    return Report("Portfolio", [("Files", verdicts_tally(outcomes))], [overview, *merged.values()])


def _figures(result: Result | Validation) -> str:
    if isinstance(result, Validation):
        return f"{wording.versions(result.file)}. Findings: {wording.findings_tally(result)}."
    versions = f"{result.input.define_version} to {result.output.define_version}"
    return (
        f"{versions}, {wording.validity(result.output)}. Changes: {wording.changes_tally(result)}. "
        f"Questions: {wording.questions_tally(result)}. {result.verdict}"
    )
