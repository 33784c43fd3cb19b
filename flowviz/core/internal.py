"""A way for a public class to keep its internal members out of sight."""

from typing import ClassVar


class HidesInternal:
    """A base class that leaves the names in `_internal` out of `dir()` and Tab completion.

    These members have no underscore, because other modules use them or a release had them.
    """

    __slots__ = ()
    _internal: ClassVar[tuple[str, ...]] = ()

    def __dir__(self) -> list[str]:
        hidden = {name for cls in type(self).__mro__ for name in vars(cls).get("_internal", ())}
        return [name for name in super().__dir__() if name not in hidden]
