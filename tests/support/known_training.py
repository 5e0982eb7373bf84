"""Many tests start the aid on one calibration. A discriminant depends on its examples alone, so it is fitted once."""

import hashlib

import numpy as np

from bci.erp.discriminant import Discriminant

_MOST_KEPT = 200
_FIT = Discriminant.__init__
_fitted = {}


def reuse_training(monkeypatch):
    monkeypatch.setattr(Discriminant, "__init__", _fit_once)


def _fit_once(self, values, attended):
    key = values.shape, hashlib.sha256(np.ascontiguousarray(values)).digest(), attended.tobytes()
    if (state := _fitted.pop(key, None)) is None:
        _FIT(self, values, attended)
    else:
        vars(self).update(state)
    _fitted[key] = state or dict(vars(self))  # last, as the most recently used
    if len(_fitted) > _MOST_KEPT:
        _fitted.pop(next(iter(_fitted)), None)
