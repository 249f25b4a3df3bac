"""Add value-level items: one by `present,Yes` at its condition, or one for each QNAM of the data.

The first kind starts as a copy of its variable. The second has the label, the origin and the
longest value that the data gives it.
"""

from migrate.catalogue.conditions import write_where
from migrate.catalogue.properties import ORIGIN, VALUE_LIST
from migrate.catalogue.property import Editor
from migrate.decisions.additions import NewItem
from migrate.decisions.values import NONE
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import replace_text
from migrate.document.names import Element, identifier
from migrate.document.sharing import Splitter
from migrate.document.views import Variable, next_order_number
from migrate.evidence.qualifiers import Qualifier, read_qualifiers
from migrate.facts import Facts, Shared
from migrate.grouping import grouped
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import assumed, because, decided, exact
from migrate.rules.shared.conditions import check_numbers
from migrate.rules.study import Study
from migrate.rules.watch import Watch, added
from migrate.standards import origins
from migrate.standards.data_types import is_sas_name
from migrate.standards.origins import OriginKind


class QorigIsNoOrigin(Facts):
    title = "QORIG does not give one origin"
    says = (
        "The data gives {thing} the QORIG {values:quoted}, which is not one origin that Define-XML "
        "knows."
    )
    advice = "Give the origin of the item."
    values: tuple[str, ...]


class SourceOfAQualifier(Facts):
    title = "The source of a new qualifier is taken to be {source}"
    says = "The type is its QORIG, and {source} is the usual source."
    source: Shared[str | None]


@rule("added-items")
def added_items(define: Define, study: Study) -> Steps:
    for variable, row in study.decisions.rows_for(define.items, "values").items():
        if _broken_references(define, variable):
            yield from _own_list(define, variable)
            watch = Watch(define, variable, VALUE_LIST)
            for ref in _broken_references(define, variable):
                edits.remove(ref)
            yield watch.done(decided(row))
    by_variable = grouped(study.decisions.additions.items, lambda new: new.variable)
    for name, items in by_variable.items():
        yield from _add_to(define, study, name, items)


def _broken_references(define: Define, variable: Variable) -> list[Element]:
    refs = variable.item.iterchildren(n.VALUE_LIST_REF)
    return [ref for ref in refs if define.find(n.VALUE_LIST_DEF, ref.get("ValueListOID")) is None]


def _own_list(define: Define, variable: Variable) -> Steps:
    splitter = Splitter(define)
    splitter.separate_list(variable)
    yield from splitter.copies


def _variable(define: Define, study: Study, name: str) -> Variable:
    define.refresh()
    variables = (variable for dataset in define.datasets for variable in dataset.variables)
    return next(variable for variable in variables if study.decisions.name_of(variable) == name)


def _add_to(define: Define, study: Study, name: str, items: list[NewItem]) -> Steps:
    variable = _variable(define, study, name)
    yield from _own_list(define, variable)
    watch = Watch(define, variable, VALUE_LIST)
    value_list = _value_list(define, variable)
    yield watch.done(decided(items[0].row))
    is_from_data = any(new.is_from_data for new in items)
    qualifiers = read_qualifiers(study.data, variable) if study.data and is_from_data else {}
    refs: dict[Element, tuple[NewItem, Qualifier | None]] = {}
    for new in items:
        qualifier = qualifiers[new.condition[0][0].values[0]] if new.is_from_data else None
        if qualifier is None:
            item = _copy(define, variable, new)
        else:
            item = _described(define, variable, qualifier)
        refs[_list(define, study, variable, value_list, item, new)] = new, qualifier
    for value in _variable(define, study, name).values:
        if value.ref in refs:
            yield from _record(define, study, value, *refs[value.ref])


def _value_list(define: Define, variable: Variable) -> Element:
    if lists := define.value_lists(variable.item):
        return lists[0]
    made = define.add(n.VALUE_LIST_DEF, {"OID": define.new_oid(f"VL.{variable.location}")})
    edits.ensure(variable.item, n.VALUE_LIST_REF).set("ValueListOID", identifier(made))
    return made


def _copy(define: Define, variable: Variable, new: NewItem) -> Element:
    values = ".".join(check.values[0] for check in new.condition[0])
    item = define.clone(variable.item, f"IT.{variable.location}.{values}")
    edits.set_single(item, n.VALUE_LIST_REF, is_wanted=False)
    return item


def _described(define: Define, variable: Variable, qualifier: Qualifier) -> Element:
    attributes = {
        "OID": define.new_oid(f"IT.{variable.location}.{qualifier.name}"),
        "Name": qualifier.name,
        "SASFieldName": qualifier.name if is_sas_name(qualifier.name) else None,
        "DataType": "text",
        "Length": str(qualifier.length) if qualifier.length else None,
    }
    item = define.add(n.ITEM_DEF, attributes)
    replace_text(item, n.DESCRIPTION, qualifier.label)
    return item


def _list(
    define: Define, study: Study, variable: Variable, holder: Element, item: Element, new: NewItem
) -> Element:
    """Put an item at the end of a value list, with its condition."""
    number = next_order_number(holder.iterchildren(n.ITEM_REF))
    attributes = {
        "ItemOID": identifier(item),
        "OrderNumber": str(number) if number else None,
        "Mandatory": "No" if new.is_from_data else variable.ref.get("Mandatory", "No"),
        "MethodOID": None if new.is_from_data else variable.ref.get("MethodOID"),
    }
    ref = edits.add(holder, n.ITEM_REF, attributes)
    value = Variable(ref, item, variable.dataset, variable.name, new.location, variable)
    try:
        write_where(Editor(define, in_21=study.in_21, family=study.family), value, new.condition)
    except ValueError as error:
        raise new.row.refusal(str(error)) from None
    check_numbers(define, study, value, new.condition, new.row)
    return ref


def _record(
    define: Define, study: Study, item: Variable, new: NewItem, qualifier: Qualifier | None
) -> Steps:
    study.decisions.adopt(item, new.location)
    if qualifier is None:
        yield added(define, item, because(new.row, "It starts as a copy of its variable."))
        return
    yield added(define, item, because(new.row, "Its label and its length are those in the data."))
    kind = origins.read_kind(min(qualifier.origins)) if len(qualifier.origins) == 1 else None
    if kind and origins.uses_type(study.family, kind.type):
        yield _origin(item, kind, study)
    elif qualifier.origins:
        yield from ask(
            item,
            QorigIsNoOrigin(tuple(sorted(qualifier.origins))),
            answer=("origin_type", ""),
            same_as=("DD0072",),
        )


def _origin(item: Variable, kind: OriginKind, study: Study) -> Edit:
    source, grounds = origins.usual_source(study.family, kind), exact("This is its QORIG.")
    if study.in_21 and len(origins.sources_for(study.family, kind.type)) > 1:
        grounds = assumed(SourceOfAQualifier(source), ("origin_source", source or NONE))
    return Edit(item, ORIGIN, (OriginKind(kind.type, source),), grounds)
