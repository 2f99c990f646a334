"""The rule's load cases, peaks, mesh criteria and refinement."""
