"""Linear least squares with an ill-conditioned basis."""

import numpy as np

from ..numerics.arrays import Real


def solve(design: Real, target: Real, ridge: float = 0.0) -> Real:
    """The x that minimises |design·x − target|² + ridge²|x|², with the columns scaled to unit length.

    A ridge, unlike a cut on singular values, keeps x a smooth function of the design.
    """
    scale = np.linalg.norm(design, axis=0)
    scale[scale == 0] = 1
    count = design.shape[1]
    r = np.asarray(np.linalg.qr(np.column_stack([design / scale, target]), mode="r"))
    u, singular, vt = np.linalg.svd(r[:, :count], full_matrices=False)
    gain = singular / (singular**2 + max(ridge, 1e-14) ** 2)
    return vt.T @ (gain * (u.T @ r[:, count])) / scale
