"""What a define does not hold: the datasets, terminology releases and the annotated CRF."""
