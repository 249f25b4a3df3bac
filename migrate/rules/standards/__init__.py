"""Which guide each dataset and variable follows, and each dataset's class."""
