"""What training needs in any language: annotated text, pseudo-errors and held-out counts."""
