"""A table or a figure: its name, its caption and who shows it."""

from typing import NamedTuple

Subject = tuple[str, str, str]  # what an exhibit shows of its study, its kind, and its caption


class Exhibit(NamedTuple):
    name: str
    kind: str  # "table" or "figure"
    caption: str
    data: str | None = None  # the data set or collection behind it
    subject: str | None = None  # what it shows of one study, such as "columns"
    study: str | None = None  # that setting, data set or collection
    document: str | None = None  # "article", "supplement" or the site's page of "comparisons", if one shows it

    def files_in(self, folder: str) -> list[str]:
        endings = ("tex", "csv") if self.kind == "table" else ("pdf", "png")
        return [f"manuscript/{folder}/{self.name}.{ending}" for ending in endings]

    @property
    def own_files(self) -> list[str]:
        """In manuscript/tables or manuscript/figures, where every exhibit can be asked for."""
        return self.files_in(f"{self.kind}s")

    @property
    def files(self) -> list[str]:
        """Where its document takes it from."""
        return self.files_in("supplement") if self.document in ("supplement", "comparisons") else self.own_files
