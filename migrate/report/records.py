"""The JSON reports. Keys may be added within a format, and never change or go."""

import json
from typing import Any

from migrate.compare.diff import Comparison
from migrate.matter import Matter
from migrate.record import Accepted, Finding, Question, Receipt
from migrate.report.outcome import Outcome
from migrate.review.verdict import Verdict
from migrate.run.result import FileInfo, Result
from migrate.run.validation import Validation
from migrate.version import VERSION

FORMAT = 1
JsonObject = dict[str, Any]


def as_json(
    subject: Result | Comparison | list[Outcome],
    options: dict[str, str],
    *,
    ascii_only: bool = False,
) -> str:
    if isinstance(subject, Result):
        body = _migration(subject)
    elif isinstance(subject, Comparison):
        differences = [_pick(d, "location field old new category") for d in subject.differences]
        body = {"old": _file(subject.old), "new": _file(subject.new), "differences": differences}
        body["notes"] = list(subject.notes)
    else:
        body = {"files": list(map(_outcome, subject))}
    record = {"format": FORMAT, "tool_version": VERSION, "options": options, **body}
    return json.dumps(record, indent=2, ensure_ascii=ascii_only) + "\n"


def _pick(source: object, names: str) -> JsonObject:
    return {name: getattr(source, name) for name in names.split()}


def _file(file: FileInfo) -> JsonObject:
    errors = [_pick(error, "location line message inherited") for error in file.schema_errors]
    return {
        "path": str(file.path),
        **_pick(file, "sha256 define_version standard is_workbook"),
        "schema_errors": errors,
    }


def _findings(findings: tuple[Finding, ...]) -> list[JsonObject]:
    keys = "rule severity location line message answer answer_at suggestion cdisc_rules"
    return [_pick(f, f"{keys} pinnacle21_rule sheet cell") | _offers(f) for f in findings]


def _offers(matter: Finding | Question) -> JsonObject:
    return {"offers": [offer._asdict() for offer in matter.offers]}


def _question(question: Question) -> JsonObject:
    field = question.answer[0] if question.answer else None
    own = _pick(question, "rule location message blocking covers suggestion")
    return own | {"answer": field} | _offers(question)


def _matters(matters: tuple[Matter, ...]) -> list[JsonObject]:
    return [
        _pick(matter, "id rule location need is_new title text facts")
        | {"suggested": [row._asdict() for row in matter.suggested]}
        for matter in matters
    ]


def _accepted(accepted: tuple[Accepted, ...]) -> list[JsonObject]:
    return [_pick(entry, "rule location reason") for entry in accepted]


def _receipt(receipt: Receipt) -> JsonObject:
    row = _pick(receipt.decision, "row sheet location field value")
    return row | _pick(receipt, "status reason covers is_as_offered")


def _verdict(verdict: Verdict) -> JsonObject:
    return _pick(verdict, "state open errors") | {"text": str(verdict)}


def _migration(result: Result) -> JsonObject:
    return {
        "input": _file(result.input),
        "output": _file(result.output),
        "verdict": _verdict(result.verdict),
        "evidence": [
            {"role": file.role, "path": str(file.path), "sha256": file.sha256}
            for file in result.evidence
        ],
        "not_checked": result.not_checked,
        "changes": [
            _pick(c, "rule kind location field before after reason") for c in result.changes
        ],
        "cells": [
            _pick(c, "sheet cell source_cell column before after location rule")
            for c in result.cells
        ],
        "without_cell": [_pick(w, "what location value advice") for w in result.without_cell],
        "matters": _matters(result.matters),
        "questions": list(map(_question, result.questions)),
        "doubts": [_pick(doubt, "rule location reason covers") for doubt in result.doubts],
        "accepted": _accepted(result.accepted),
        "receipts": list(map(_receipt, result.receipts)),
        "unexplained": [_pick(u, "location field before after") for u in result.unexplained],
        "notes": result.notes,
        "findings": _findings(result.findings),
        "new_findings": _findings(result.new_findings),
        "already_lacking": _findings(result.already_lacking),
        "resolved_findings": _findings(result.resolved_findings),
    }


def _outcome(outcome: Outcome) -> JsonObject:
    record = {"path": str(outcome.path), "status": outcome.status, "error": outcome.error}
    if isinstance(result := outcome.result, Validation):
        return (
            record
            | _file(result.file)
            | {"findings": _findings(result.findings), "notes": result.notes}
            | {"accepted": _accepted(result.accepted), "matters": _matters(result.matters)}
        )
    return record | (_migration(result) if result else {"findings": []})
