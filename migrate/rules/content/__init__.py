"""What the define says, as the user corrects it."""
