"""What the rules know besides the define. It is worked out before any of them runs."""

from migrate.rules.study.study import Study

__all__ = ["Study"]
