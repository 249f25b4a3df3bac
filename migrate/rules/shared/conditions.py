"""Refuse a decided condition that cannot be what was meant."""

import re

from migrate.catalogue.conditions import tested_variable
from migrate.decisions.row import Row
from migrate.document.conditions import Condition
from migrate.document.define import Define
from migrate.document.grammar import NUMBER
from migrate.document.views import Variable
from migrate.rules.study import Study
from migrate.standards.data_types import NUMERIC


def check_numbers(
    define: Define, study: Study, item: Variable, condition: Condition, row: Row
) -> None:
    """For a numeric variable, text such as `1 to 3` or another variable's name is a mistake."""
    for check in (check for clause in condition for check in clause):
        variable = tested_variable(define, item, check.variable)
        is_numeric = study.decisions.data_type_of(variable) in NUMERIC
        texts = [value for value in check.values if value and not re.fullmatch(NUMBER, value)]
        if is_numeric and texts:
            raise row.refusal(f"{variable.location} is numeric, and '{texts[0]}' is no number")
