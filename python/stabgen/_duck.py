"""Other systems' objects are known by their methods, so that those systems need not be imported."""

from typing import Any


def has(value: object, *methods: str) -> bool:
    return all(callable(getattr(value, method, None)) for method in methods)


def sympy_domain(value: Any) -> Any:
    """The coefficients' domain, for sympy's `Poly` and the elements of its rings; otherwise None."""
    if not has(value, "as_expr"):
        return None
    domain = getattr(getattr(value, "ring", value), "domain", None)
    while getattr(domain, "is_Composite", False):
        domain = getattr(domain, "domain", None)
    return domain
