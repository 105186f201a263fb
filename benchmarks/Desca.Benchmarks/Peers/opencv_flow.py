"""opencv_flow.py METHOD A B OUT.flo ROUNDS

Writes OpenCV's DIS or DeepFlow flow between two grey images, for which OpenCvSharp has no binding.
Then runs it ROUNDS times more, and prints the milliseconds of each.
"""
import sys
import time

import cv2

method, first, second, output, rounds = sys.argv[1:]
a, b = (cv2.imread(path, cv2.IMREAD_GRAYSCALE) for path in (first, second))
solver = cv2.DISOpticalFlow_create(cv2.DISOPTICAL_FLOW_PRESET_MEDIUM) if method == "DIS" else cv2.optflow.createOptFlow_DeepFlow()
cv2.writeOpticalFlow(output, solver.calc(a, b, None))
for _ in range(int(rounds)):
    start = time.perf_counter()
    solver.calc(a, b, None)
    print(1000 * (time.perf_counter() - start))
