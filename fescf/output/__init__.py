"""Tables, documents, pictures and exports. Nothing here computes a result."""
