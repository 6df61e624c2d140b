"""Times a liver-sized box in a CT-sized volume, and a further click, through the installed Python package."""

import time

import numpy as np

import itk_icseg

if __name__ == "__main__":
    z, y, x = np.ogrid[:300, :512, :512]
    volume = np.random.default_rng(0).integers(-30, 30, (300, 512, 512), np.int16)
    volume[((z - 150) / 50) ** 2 < 1 - ((y - 250) / 100) ** 2 - ((x - 200) / 120) ** 2] += 60
    box, spacing = np.s_[97:204, 145:356, 75:326], (1.5, 0.8, 0.8)
    firsts, clicks = [], []
    for _ in range(3):
        start = time.perf_counter()
        result = itk_icseg.pick(volume, [box], spacing=spacing, full_output=True)
        middle = time.perf_counter()
        result.correct(outside=[(150, 250, 90)])
        firsts.append(middle - start)
        clicks.append(time.perf_counter() - middle)
    print(f"A box of 107 x 211 x 251 pixels takes {min(firsts):.2f} s, and a further click {min(clicks):.2f} s")
