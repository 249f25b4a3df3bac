"""Facts that the guide, the terminology, the data or the user supply, in any migration."""
