"""Which rules run, and in what order."""

from collections.abc import Callable, Container
from dataclasses import replace

from migrate.decisions.bind import bind_content, following_repairs
from migrate.rules import frame
from migrate.rules.base import Rule
from migrate.rules.building.codelists import added_codelists
from migrate.rules.building.documents import added_documents
from migrate.rules.building.items import added_items
from migrate.rules.building.variables import added_variables
from migrate.rules.content import corrections, crf
from migrate.rules.content.codelists import decided_codelist
from migrate.rules.content.comments import decided_comment
from migrate.rules.content.conditions import decided_where
from migrate.rules.content.removal import decided_removal
from migrate.rules.content.terms import decided_value
from migrate.rules.data.has_no_data import has_no_data
from migrate.rules.guide import advice, impact, mentions, version
from migrate.rules.guide.classes import guide_class
from migrate.rules.ledger import Ledger
from migrate.rules.origins.decided import decided_origin
from migrate.rules.repairs import attributes as repairs
from migrate.rules.repairs import data_types, domains, flag_codelists, ordering, spellings
from migrate.rules.repairs.document_ids import document_ids
from migrate.rules.repairs.lengths import lengths
from migrate.rules.repairs.second_copies import remove_second_copies
from migrate.rules.standards import classes
from migrate.rules.standards.class_fit import class_fit
from migrate.rules.standards.datasets import dataset_standard
from migrate.rules.standards.decided import decided_standard
from migrate.rules.standards.variables import variable_standard
from migrate.rules.study import Study
from migrate.rules.terminology.changes import terminology_changes
from migrate.rules.terminology.codes import codelist_codes
from migrate.rules.terminology.dates import terminology_date
from migrate.rules.terminology.links import codelist_standard
from migrate.rules.terminology.release import terminology_release
from migrate.rules.v10_to_v20 import (
    attributes,
    documents,
    draft_arm,
    keys,
    labels,
    methods,
    oids,
    repeats,
    value_lists,
)
from migrate.rules.v10_to_v20.origins import origin_text
from migrate.rules.v20_to_v21 import codelist_names, strictness, submission_context
from migrate.rules.v20_to_v21.iso_dictionary import iso_dictionary
from migrate.rules.v20_to_v21.origins import origin
from migrate.rules.v20_to_v21.standards import standards
from migrate.rules.v21_to_v20 import descriptions, flags, remember
from migrate.rules.v21_to_v20.classes import class_attribute
from migrate.rules.v21_to_v20.origins import single_origin
from migrate.rules.v21_to_v20.standards import single_standard

ALWAYS = "always"
FROM_10 = "from 1.0"
LEFTOVERS = "1.0's attributes, up to 2.1"
TO_21 = "up to 2.1"
WITH_21 = "to or from 2.1"
FROM_21 = "2.1 to 2.0"
TO_20 = "1.0 or 2.1 to 2.0"
GUIDE = "--ig or --profile"
FIX = "--fix"
ACRF = "--acrf"
ASKED = "a repair decision"

_CONDITIONS: dict[str, Callable[[Study], bool]] = {
    ALWAYS: lambda study: True,
    FROM_10: lambda study: "1.0" in study.source.dialects,
    LEFTOVERS: lambda study: study.upgrades and study.source.has_old_attributes,
    TO_21: lambda study: study.upgrades,
    WITH_21: lambda study: study.in_21,
    FROM_21: lambda study: study.target == "2.0" and study.in_21,
    TO_20: lambda study: study.target == "2.0" and study.changes_version,
    GUIDE: lambda study: bool(study.guide.ig or study.guide.profile),
    ASKED: lambda study: False,
    FIX: lambda study: study.fix,
    ACRF: lambda study: study.crf is not None,
}

Plan = tuple[tuple[Rule, *tuple[str, ...]], ...]
"""Each rule, and the conditions of which one must hold for it to run."""

# These give the file its target's structure. The decisions are then bound to what is in it.
STRUCTURE: Plan = (
    (frame.encoding, ALWAYS),
    (frame.define_version, ALWAYS),
    (frame.stylesheet, ALWAYS),
    (descriptions.fold_study_comments, FROM_21),
    (decided_standard, ALWAYS),
    # Value lists move early, so that every later change is recorded at its final location.
    (repeats.repeated_definitions, FROM_10, ASKED),
    (oids.colliding_oids, FROM_10, FIX),
    (document_ids, FROM_10, FIX, ACRF),
    (keys.keys, FROM_10),
    (value_lists.value_lists, FROM_10),
    (methods.computation_methods, FROM_10),
    (documents.documents, FROM_10),
    (crf.annotated_crf, ALWAYS),
    (draft_arm.draft_arm, FROM_10),
    (ordering.element_order, FROM_10, FIX),
    (ordering.order_numbers, FROM_10, FIX),
    (ordering.partial_numbers, ASKED),
    (remove_second_copies, ASKED),
    (labels.labels, FROM_10),
    (origin_text, FROM_10, LEFTOVERS),
    (methods.derivations, FROM_10),
    (labels.comments, FROM_10, LEFTOVERS),
    (attributes.required_attributes, FROM_10),
    (attributes.roles, FROM_10),
    (attributes.term_order, FROM_10),
)
CONTENT: Plan = (
    # The user corrects the content before anything is judged or repaired.
    (added_documents, ALWAYS),
    (added_variables, ALWAYS),
    (decided_where, ALWAYS),
    (added_items, ALWAYS),
    (added_codelists, ALWAYS),
    (decided_removal, ALWAYS),
    (repairs.blank_alias, FIX),
    (repairs.blank_pages, FIX),
    (decided_codelist, ALWAYS),
    (corrections.decided_content, ALWAYS),
    (decided_value, ALWAYS),
    (repairs.file_header, FIX),
    (repairs.sas_names, FIX),
    (repairs.analysis_domain, FIX),
    (data_types.data_type, FROM_10, FIX),
    (repairs.significant_digits, FIX),
    (lengths, FIX),
    (data_types.date_length, FROM_10, FIX),
    (domains.domain, FROM_10, FIX),
    (domains.supplemental_domain, FROM_10, TO_21, FIX),
    (spellings.alias_context, TO_21, FIX),
    (submission_context.submission_context, WITH_21),
    (standards, TO_21),
    (classes.dataset_class, FROM_10, TO_21),
    (origin, TO_21),
    (strictness.stricter_schema, TO_21),
    (codelist_names.codelist_names, TO_21),
    (iso_dictionary, TO_21),
    # The guide changes before anything is judged against it.
    (version.guide_version, GUIDE),
    (guide_class, GUIDE),
    (classes.decided_class, ALWAYS),
    (classes.dataset_subclass, WITH_21),
    (dataset_standard, WITH_21),
    (class_fit, FROM_10, TO_21, GUIDE),
    (variable_standard, WITH_21),
    (decided_origin, ALWAYS),
    (corrections.decided_reference, ALWAYS),
    (crf.crf_pages, ALWAYS),
    (terminology_release, ALWAYS),
    (terminology_date, WITH_21),
    (terminology_changes, ALWAYS),
    (codelist_codes, ALWAYS),
    (codelist_standard, WITH_21),
    (has_no_data, WITH_21),
    (decided_comment, ALWAYS),
    (flag_codelists.flag_codelist, FIX),
    (impact.guide_impact, GUIDE),
    (advice.guide_advice, GUIDE),
    (remember.remember, FROM_21),
    (descriptions.fold_descriptions, FROM_21),
    (class_attribute, TO_20),
    (flags.remove_flags, FROM_21),
    (single_origin, TO_20),
    (single_standard, TO_20),
    (spellings.meddra_version, FIX),
    (spellings.standard_spelling, FIX),
    (frame.define_release, WITH_21),
    (frame.creation_date, ALWAYS),
    (mentions.old_version_text, ALWAYS),
)
RULES = {rule.name: rule for rule, *_ in STRUCTURE + CONTENT}
REPAIRS = [rule.name for rule, *when in STRUCTURE + CONTENT if FIX in when or ASKED in when]
"""The rules that a `repair` decision can run by themselves."""
WHEN = {rule.name: ", ".join(conditions) for rule, *conditions in STRUCTURE + CONTENT}


def run_rules(
    ledger: Ledger,
    study: Study,
    skipped: Container[str] = (),
    before_binding: Callable[[], None] = lambda: None,
) -> Study:
    """Returns the study with all of its decisions bound."""
    ledger.run(_rules_for(study, STRUCTURE, skipped), study)
    before_binding()
    decisions = following_repairs(study.decisions, ledger.new_oids())
    study = replace(study, decisions=bind_content(decisions, study.claim, study.data))
    ledger.run(_rules_for(study, CONTENT, skipped), study)
    return study


def _rules_for(study: Study, plan: Plan, skipped: Container[str]) -> list[Rule]:
    asked = study.decisions.table.repairs
    return [
        rule
        for rule, *when in plan
        if rule.name not in skipped
        and (rule.name in asked or any(_CONDITIONS[name](study) for name in when))
    ]


def lifting_rules(target: str) -> list[Rule]:
    """The rules that give a 1.0 file the structure of a later version, and add no facts."""
    rules = [rule for rule, *when in STRUCTURE + CONTENT if FROM_10 in when]
    return [*rules, single_origin] if target == "2.0" else rules
