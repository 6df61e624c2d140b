"""Times a liver-sized thing in a CT-sized volume, from a box and from a click, through the installed Python package."""

import time

import numpy as np

import itk_icseg

if __name__ == "__main__":
    z, y, x = np.ogrid[:300, :512, :512]
    volume = np.random.default_rng(0).integers(-30, 30, (300, 512, 512), np.int16)
    liver = ((z - 150) / 50) ** 2 < 1 - ((y - 250) / 100) ** 2 - ((x - 200) / 120) ** 2
    volume[liver] += 60
    box, spacing = np.s_[97:204, 145:356, 75:326], (1.5, 0.8, 0.8)
    for name, boxes, inside in (("A box of 107 x 211 x 251 pixels", [box], []), ("A click", [], [(150, 250, 200)])):
        firsts, corrections = [], []
        for _ in range(3):
            start = time.perf_counter()
            result = itk_icseg.pick(volume, boxes, inside, spacing=spacing, full_output=True)
            middle = time.perf_counter()
            result.correct(outside=[(150, 250, 90)])
            firsts.append(middle - start)
            corrections.append(time.perf_counter() - middle)
        found = result.labels > 0
        dice = 2 * np.count_nonzero(found & liver) / (found.sum() + liver.sum())
        print(f"{name} takes {min(firsts):.2f} s for a Dice of {dice:.3f}, and a correction {min(corrections):.2f} s")
