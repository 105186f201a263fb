"""The small pictures that the encoders are given. Their odd sizes leave partial blocks, strips and tiles."""
import numpy as np


def colour(width=83, height=61):
    """8-bit RGB with gradients, hard edges and noise."""
    y, x = np.mgrid[:height, :width]
    waves = np.stack([np.sin(x / 7 + y / 11), np.cos(x / 13 - y / 5), np.sin((x * x + y * y) / 400)], axis=-1)
    squares = ((x // 19 + y // 14) % 2)[..., None] * np.array([40, -30, 25])
    noise = np.random.default_rng(1).normal(0, 6, (height, width, 3))
    return np.clip(128 + 90 * waves + squares + noise, 0, 255).astype(np.uint8)


def opacities(width=83, height=61):
    """Alpha planes by name. Their number of levels decides how WebP and PNG store them."""
    y, x = np.mgrid[:height, :width]
    distance = np.hypot(x - width / 3, y - height / 2)
    return {
        "hole": np.where(distance < 12, 0, 255).astype(np.uint8),
        "ramp": np.clip(8 * (distance - 10), 0, 255).astype(np.uint8),
        "noise": np.random.default_rng(2).integers(0, 256, (height, width), np.uint8),
    }


def bands(dtype, count):
    """Bands that use the whole range of an integer type, or temperatures for a float type."""
    unit = np.concatenate([colour()] * 2, axis=-1)[..., :count] / 256
    unit += np.random.default_rng(3).random(unit.shape) / 256
    if np.issubdtype(dtype, np.floating):
        return (280 + 40 * unit).astype(dtype)
    limits = np.iinfo(dtype)
    return (limits.min + unit * (limits.max - limits.min)).astype(dtype)
