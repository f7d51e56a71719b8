"""The algorithms: bytes and integer arrays in and out, with no Sage and no recursion."""
