"""From proposals to findings, in any language: measure, judge, choose, and pick the evidence."""
