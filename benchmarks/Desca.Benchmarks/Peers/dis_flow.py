"""Writes OpenCV's DIS flow between two grey images as a .flo file. OpenCvSharp has no binding for DIS."""
import sys

import cv2

a, b = (cv2.imread(path, cv2.IMREAD_GRAYSCALE) for path in sys.argv[1:3])
cv2.writeOpticalFlow(sys.argv[3], cv2.DISOpticalFlow_create(cv2.DISOPTICAL_FLOW_PRESET_MEDIUM).calc(a, b, None))
