"""Open a model file as the estimator that it names."""

import os
from typing import Any

from .catalogue import estimator_classes
from .estimators.base import BaseCoclustering
from .estimators.storage import Description, read_archive, restore
from .validation import warn


class _UnknownClassError(Exception):
    pass


def _make(description: Description) -> BaseCoclustering:
    classes, name, arguments = estimator_classes(), description["model"], description["parameters"]
    if name in classes or "bases" not in description:
        return classes[name](**arguments)
    base: Any = next((classes[base] for base in description["bases"] if base in classes), None)
    if base is None:
        raise _UnknownClassError(name)
    warn(f"the model was saved as a {name}, which is not one of pwcoclust's classes, so it opens as a {base.__name__}")
    return base(**{key: value for key, value in arguments.items() if key in base().get_params()})


def load_model(path: str | os.PathLike[str]) -> BaseCoclustering:
    """Open a model that `save` or the command wrote, in this release or an earlier one.

    The file is read as data: nothing in it is executed.

    Parameters
    ----------
    path : str or path
        The model file.

    Returns
    -------
    estimator
        The fitted model, of the class that was saved.

    Examples
    --------
    >>> import tempfile
    >>> from pwcoclust import ParameterWiseCoclustering, load_model, simulate
    >>> X = simulate(40, 10, [[0], [5]], [[1], [1]], random_state=0).X
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     ParameterWiseCoclustering(2, 1, 1, random_state=0).fit(X).save(f"{folder}/model.npz")
    ...     load_model(f"{folder}/model.npz").n_row_clusters
    2
    """
    header, arrays = read_archive(path)
    try:
        model = restore(header, arrays, _make)
        if not model.__sklearn_is_fitted__():
            raise ValueError("it has no row labels")
    except _UnknownClassError as error:
        raise ValueError(
            f"{path} holds a model of the class {error}, whose family pwcoclust does not know; add it to the "
            "catalogue, as docs/extending.md shows, or keep such models with pickle"
        ) from None
    except (LookupError, TypeError, AttributeError, ValueError) as error:
        raise ValueError(f"{path} is a damaged model file ({error})") from error
    return model
