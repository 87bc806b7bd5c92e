"""Expressions that belong to the style of another domain, in any language."""
