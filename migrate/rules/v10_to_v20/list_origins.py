"""The origins of a 1.0 list's items may describe the variable that the list hung on."""

from migrate.catalogue.properties import ORIGIN_TEXT
from migrate.document.views import Variable
from migrate.english import counted
from migrate.rules.base import Ask, Edit, Steps
from migrate.rules.grounds import lost
from migrate.rules.v10_to_v20.list_levels import InnermostItem
from migrate.standards.origin_text import read_origin_text


def doubtful_origins(
    holder: Variable, target: Variable, items: list[InnermostItem]
) -> list[Variable]:
    """The items that have the origin of their old parent, where the new one has another."""
    of_holder, of_target = _types(holder), _types(target)
    if not of_holder or not of_target or of_holder & of_target:
        return []
    return [item.value for item in items if _types(item.value) == of_holder]


def withdraw_origins(holder_name: str, target: Variable, items: list[Variable]) -> Steps:
    reason = f"This is the origin of {holder_name}, and need not be true of {target.name}."
    written = items[0].item.get("Origin", "").strip()
    yield [Edit(item, ORIGIN_TEXT, None, lost(reason)) for item in items]
    yield Ask(
        target,
        f"In 1.0, {counted(len(items), 'item')} of its list had the origin of {holder_name} "
        f"({written}), which {target.name} does not have. They now have none of their own, so "
        f"{target.name}'s applies. Give an origin_type decision for any that differs.",
        answer=("origin_type", ""),
        covers=[item.location for item in items],
        suggestion="; ".join(sorted(_types(target))),
    )


def _types(variable: Variable) -> set[str]:
    return {kind.type for kind in read_origin_text(variable.item.get("Origin", "")).kinds}
