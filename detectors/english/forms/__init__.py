"""The repairs that the verb-form rule weighs, by what stands before the verb."""
