"""To be deleted with its last use."""


def dominant_singularities(field: object, terms: object) -> None:
    return None
