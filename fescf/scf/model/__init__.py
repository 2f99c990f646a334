"""The rule's load cases on a mesh, and the fields that they give."""
