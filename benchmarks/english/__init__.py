"""The accuracy and speed of the English checker."""
