"""Give a dataset another class where the guide's version lacks its own, or has a better one.

OCCURRENCE DATA STRUCTURE needs ADaMIG 1.1, and STUDY REFERENCE needs SDTMIG 3.3 and Define-XML 2.1.
"""

from migrate.catalogue.properties import CLASS
from migrate.document.define import Define
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.shared.classes import class_under_new_guide
from migrate.rules.study import Study
from migrate.standards import classes
from migrate.standards.membership import memberships


@rule("guide-class")
def guide_class(define: Define, study: Study) -> Steps:
    for dataset, member in memberships(define, study.claim).items():
        name = classes.read_class(dataset.class_name) or ""
        if change := class_under_new_guide(member, name, study):
            yield Edit(dataset, CLASS, *change)
