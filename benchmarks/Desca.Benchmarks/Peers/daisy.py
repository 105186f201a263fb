"""Serves scikit-image's DAISY on standard input and output. OpenCvSharp has no binding for DAISY.

A request is seven int32 (the image's width and height; the region's left, top, width and height; the stride) and then
the image's float32 pixels. The answer is the float32 descriptors, row by row.
"""
import sys

import numpy as np
from skimage.feature import daisy

RADIUS = 15

while header := sys.stdin.buffer.read(7 * 4):
    width, height, left, top, columns, rows, stride = np.frombuffer(header, np.int32)
    image = np.frombuffer(sys.stdin.buffer.read(4 * width * height), np.float32).reshape(height, width)
    mirrored = np.pad(image, RADIUS, mode="reflect")
    dense = daisy(mirrored, step=1, radius=RADIUS, rings=3, histograms=8, orientations=8, normalization="daisy")
    sys.stdout.buffer.write(dense[top:top + rows:stride, left:left + columns:stride].astype(np.float32).tobytes())
    sys.stdout.buffer.flush()
