"""Work out the cells that must change for a workbook to say what its migrated define says.

A cell is written only where the define says something else than it did. So whatever no rule has
touched stays as it was typed.
"""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field

from migrate.grouping import grouped
from migrate.spec import layout as sheets
from migrate.spec.builder import Handle
from migrate.spec.causes import Causes
from migrate.spec.editing.orders import LAYOUT_RULE, NewText, Orders, RowEdit
from migrate.spec.layout import SheetLayout
from migrate.spec.listings import Listing
from migrate.spec.order import order_cells
from migrate.spec.source import SpecSource
from migrate.spec.tables import SheetRow, Spec
from migrate.spec.where import is_known_form

OLD_CLAUSES = "Old WhereClauses"
_CITED_BY_ANALYSES = (sheets.COMMENTS, sheets.DOCUMENTS)
_NUMBERED_ANEW = (sheets.VARIABLES, sheets.VALUE_LEVEL)


@dataclass
class Plan:
    orders: Orders = field(default_factory=Orders)
    rows: dict[Listing, SheetRow | RowEdit] = field(default_factory=dict)
    """For each row of the migrated define, the source's row, or the edit that adds one."""
    kept_ids: list[Listing] = field(default_factory=list)
    """The items whose where clause stays an id, since it is not known how to write it."""
    unread: set[tuple[Listing, str]] = field(default_factory=set)
    """The cells whose text was no part of the source's define, and stays as it is."""
    spared: set[Handle] = field(default_factory=set)
    """The rows that the define no longer has, but that an analysis sheet still names."""


class Planner:
    def __init__(self, source: SpecSource, before: list[Listing], causes: Causes) -> None:
        self._source, self._causes = source, causes
        self._spec = source.spec
        self._before = {old.handle: old for old in before if old.handle in source.rows}
        self._guide = [old.cells["Value"] for old in before if _names_the_guide(old)]
        self._plan = Plan()
        self._edits: dict[SheetRow, RowEdit] = {}

    def plan(self, after: Mapping[Handle, Listing], target: str, confirmed: Container[str]) -> Plan:
        """`after` has each row by the handle that it had in the source.

        `confirmed` are the locations of the items whose condition a decision has given.
        """
        guide = [new.cells["Value"] for new in after.values() if _names_the_guide(new)]
        # In 2.1 the datasets name the guide, so its two rows may be stale or absent.
        restates_guide = guide != self._guide or target < self._source.version
        for handle, new in after.items():
            if handle in self._before:
                self._keep(self._before[handle], new, restates_guide)
        self._add(list(after.values()), restates_guide)
        numbered = (new for new in after.values() if new.layout in _NUMBERED_ANEW)
        for members in grouped(numbered, lambda new: new.group).values():
            self._number(members)
        first_rows = {
            old.group: self._source.rows[old.handle]
            for old in reversed(self._before.values())
            if old.layout is sheets.CODELISTS
        }
        for handle, old in self._before.items():
            if handle not in after:
                self._remove(old)
        terms = (new for new in after.values() if new.layout is sheets.CODELISTS)
        for members in grouped(terms, lambda new: new.group).values():
            self._carry_down(members[0], first_rows.get(members[0].group))
        needs_text = any(
            edit.layout is sheets.VALUE_LEVEL
            and "Where Clause" in edit.cells
            and not edit.is_removal
            for edit in self._plan.orders.rows
        )
        has_clauses = sheets.WHERE_CLAUSES in self._spec.tables
        if target == "2.1" or (has_clauses and needs_text):
            self._to_layout_c(confirmed)
        self._add_needed_columns()
        return self._plan

    def _keep(self, old: Listing, new: Listing, restates_guide: bool) -> None:
        row = self._plan.rows[new] = self._source.rows[old.handle]
        for name, text in new.cells.items():
            is_restated = restates_guide and _names_the_guide(new) and name == "Value"
            was = row[name] if is_restated else old.cells[name]
            if text != was and self._is_plain_cell(new.layout, name):
                self._edit(new.layout, row).cells[name] = self._causes.text(text, name, new, old)
            elif row[name] and not text:
                self._plan.unread.add((new, name))

    def _edit(self, layout: SheetLayout, row: SheetRow) -> RowEdit:
        if row not in self._edits:
            self._edits[row] = RowEdit(layout, row, {})
            self._plan.orders.rows.append(self._edits[row])
        return self._edits[row]

    def _is_plain_cell(self, layout: SheetLayout, name: str) -> bool:
        """Whether the workbook has a place for it, which takes its text as it is."""
        if name == "Order" and layout in _NUMBERED_ANEW:
            return False
        return name in self._spec.table(layout).columns or not layout.column(name).is_only_in_a

    def _add(self, listings: list[Listing], restates_guide: bool) -> None:
        """A new row goes below the one before it in its dataset or codelist, or else at the end."""
        rows = self._plan.rows
        last: dict[tuple[SheetLayout, tuple[str, ...]], int] = {}
        for new in reversed(listings):
            if isinstance(row := rows.get(new), SheetRow):
                last[new.layout, new.group] = row.number - 1
        for new in listings:
            group, row = (new.layout, new.group), rows.get(new)
            if isinstance(row, SheetRow):
                last[group] = row.number
            elif _needs_a_row(new, restates_guide):
                table = self._spec.table(new.layout)
                end = table.rows[-1].number if table.rows else table.header
                cells = {
                    name: self._causes.text(text, name, new)
                    for name, text in new.cells.items()
                    if text and self._is_plain_cell(new.layout, name)
                }
                edit = rows[new] = RowEdit(new.layout, None, cells, follows=last.get(group, end))
                self._plan.orders.rows.append(edit)

    def _number(self, members: list[Listing]) -> None:
        """Give the variables of a dataset, or the items of a variable, their Order cells."""
        places = [self._plan.rows[member] for member in members]
        rows = [place if isinstance(place, SheetRow) else None for place in places]
        newcomers = [member for member, row in zip(members, rows, strict=True) if row is None]
        for member, place, text in zip(members, places, order_cells(rows), strict=True):
            if isinstance(place, RowEdit) or text != place["Order"]:
                edit = place if isinstance(place, RowEdit) else self._edit(member.layout, place)
                wanted = self._causes.text(text, "Order", member, *newcomers)
                edit.cells["Order"] = wanted._replace(rule=wanted.rule or LAYOUT_RULE)

    def _remove(self, old: Listing) -> None:
        row = self._source.rows[old.handle]
        if old.layout in _CITED_BY_ANALYSES and row["ID"] in self._spec.analysis_words:
            self._plan.spared.add(old.handle)
            return
        filled = (name for name in row.cells if old.layout.column(name).is_read)
        cells = {name: self._causes.text("", name, old) for name in filled}
        self._plan.orders.rows.append(RowEdit(old.layout, row, cells, is_removal=True))

    def _carry_down(self, first: Listing, was_first: SheetRow | None) -> None:
        """People fill in a codelist's own cells only in its first row, which may now have gone."""
        row = self._plan.rows[first]
        if isinstance(row, SheetRow) and row is not was_first:
            for name in (column.name for column in sheets.OF_A_CODELIST):
                if first.cells[name] and not row[name]:
                    text = NewText(first.cells[name], first.location, LAYOUT_RULE)
                    self._edit(first.layout, row).cells.setdefault(name, text)

    def _to_layout_c(self, confirmed: Container[str]) -> None:
        spec, orders = self._spec, self._plan.orders
        is_a = _is_layout_a(spec)
        orders.renames_headings = is_a
        for layout, table in spec.tables.items():
            wanted = (c for c in layout.columns if c.is_of_21 or (is_a and not c.is_only_in_a))
            lacking = [column.name for column in wanted if column.name not in table.columns]
            if lacking and layout is not sheets.WHERE_CLAUSES:
                orders.columns[layout] = lacking
        if _has_old_title(spec):
            orders.titles[sheets.STUDY_SHEET] = sheets.STUDY_SHEET.name
        if sheets.WHERE_CLAUSES in spec.tables:
            self._write_out_conditions(confirmed)

    def _write_out_conditions(self, confirmed: Container[str]) -> None:
        """The sheet of clauses stays, for the user's own cells on it, but under another name."""
        contents = self._source.contents
        for new, row in self._plan.rows.items():
            is_edited = row in self._edits and "Where Clause" in self._edits[row].cells
            if not isinstance(row, SheetRow) or row not in contents.by_id or is_edited:
                continue
            if is_known_form(new.condition) or new.location in confirmed:
                text = NewText(new.cells["Where Clause"], new.location, LAYOUT_RULE)
                self._edit(new.layout, row).cells["Where Clause"] = text
            else:
                self._plan.kept_ids.append(new)
        placed = set(contents.of(sheets.VALUE_LEVEL))
        has_others = any(row not in placed for row in self._spec.table(sheets.VALUE_LEVEL).rows)
        has_formulas = any(
            self._source.has_formula(sheets.VALUE_LEVEL, row, "Where Clause")
            for row in contents.by_id
        )
        is_free = OLD_CLAUSES not in self._source.book.workbook.sheetnames
        if is_free and not (self._plan.kept_ids or has_others or has_formulas):
            self._plan.orders.titles[sheets.WHERE_CLAUSES] = OLD_CLAUSES

    def _add_needed_columns(self) -> None:
        """A sheet that is new gets all of its columns."""
        orders = self._plan.orders
        for layout in dict.fromkeys(edit.layout for edit in orders.rows):
            present = self._spec.table(layout).columns
            needed = {name for edit in orders.rows if edit.layout is layout for name in edit.cells}
            needed.update(orders.columns.get(layout, ()))
            lacking = [
                column.name
                for column in layout.columns
                if column.name not in present
                and (column.name in needed or not (present or column.is_only_in_a))
            ]
            if lacking:
                orders.columns[layout] = lacking


def _is_layout_a(spec: Spec) -> bool:
    """Any one of these marks it, since people delete the sheets that they do not use."""
    return _has_old_title(spec) or sheets.WHERE_CLAUSES in spec.tables


def _has_old_title(spec: Spec) -> bool:
    return spec.table(sheets.STUDY_SHEET).title.strip().lower() == "study"


def _names_the_guide(listing: Listing) -> bool:
    return listing.cells.get("Attribute") in sheets.GUIDE_ATTRIBUTES


def _needs_a_row(listing: Listing, restates_guide: bool) -> bool:
    if listing.layout is not sheets.STUDY_SHEET:
        return True
    return bool(listing.cells["Value"]) and (restates_guide or not _names_the_guide(listing))
