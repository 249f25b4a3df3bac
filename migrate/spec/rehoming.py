"""Where clauses of layout A that name a dataset which the workbook lacks.

One that was written for SUPPLB is often left to serve SUPPLBCH and SUPPLBHE after a split. Layout C
names no dataset in a clause, so there it tests the item's own variable.
"""

from dataclasses import replace

from migrate.catalogue.properties import WHERE
from migrate.document.conditions import RangeCheck
from migrate.document.define import Define
from migrate.facts import Facts
from migrate.record import SPEC_WHERE, Change
from migrate.spec.listings import Listing
from migrate.spec.source import SpecSource
from migrate.spec.where import where_text


class ClauseNamesNoDataset(Facts):
    title = "A where clause is taken to test its item's own dataset"
    says = "Its clause names a dataset that is not listed, so the item's own is taken to be meant."


def rehomed(
    listings: list[Listing], source: SpecSource, define: Define
) -> tuple[list[Listing], list[Change]]:
    """The listings with each such clause put right, and the assumptions that that takes."""
    variables = {dataset.location: dataset.by_name for dataset in define.datasets}

    def at_home(check: RangeCheck, home: str) -> RangeCheck:
        dataset, _, name = check.variable.rpartition(".")
        is_astray = dataset and dataset not in variables and name in variables[home]
        return replace(check, variable=name) if is_astray else check

    result, changes = [], []
    for listing in listings:
        if source.rows.get(listing.handle) in source.contents.by_id:
            home, old = listing.cells["Dataset"], listing.cells["Where Clause"]
            condition = tuple(tuple(at_home(c, home) for c in own) for own in listing.condition)
            if (new := where_text(condition)) != old:
                at = listing.location
                why = ClauseNamesNoDataset()
                changes.append(
                    Change(SPEC_WHERE, "assumed", at, WHERE.field, old, new, why.says, why=(why,))
                )
                cells = listing.cells | {"Where Clause": new}
                listing = replace(listing, cells=cells, condition=condition)
        result.append(listing)
    return result, changes
