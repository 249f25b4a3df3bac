"""The comments that go with HasNoData until the user gives a reason."""

STATEMENTS = {
    "DATASET": "The dataset has no records.",
    "VARIABLE": "The variable has no values in the dataset.",
    "VALUE": "The variable has no values in the records that meet this condition.",
}
