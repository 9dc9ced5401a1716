"""Writes the arrays in this folder with NumPy and SciPy. Each holds the 40 samples (n - 20) + (3 - 2n)j, or their real parts."""
import numpy as np
import scipy.io

n = np.arange(40)
z = (n - 20) + 1j * (3 - 2 * n)
rails = np.column_stack([z.real, z.imag])

np.save("complex64.npy", z.astype("c8"))
np.save("big-endian.npy", z.astype(">c16")[None, :])
np.save("columns.npy", rails.astype("i8"))
np.save("fortran.npy", np.asfortranarray(rails.astype("f4")))
np.save("rows.npy", np.ascontiguousarray(rails.T).astype("f2"))

analyzer = {"InputCenter": 433.92e6, "InputZoom": np.uint8(1), "XDelta": 1 / 48000, "XDomain": np.int16(2), "XUnit": "Sec"}
scipy.io.savemat("analyzer.mat", {**analyzer, "Y": z.astype("c8")[:, None]})
scipy.io.savemat("compressed.mat", {"t": n / 48000, "iq": z, "fs": np.uint16(48000), "notes": {"by": "lab"}}, do_compression=True)
scipy.io.savemat("rails.mat", {"Qchannel": z.imag.astype("i2"), "Ichannel": z.real.astype("i2")})
scipy.io.savemat("matrix.mat", {"x": rails})
scipy.io.savemat("oscilloscope.mat", {
    "Channel_1": {"Data": z.real, "XInc": 1 / 48000, "XUnits": "second"},
    "Channel_2": {"Data": z.imag, "XInc": 1 / 48000, "XUnits": "second"}}, do_compression=True)

np.savetxt("savetxt.txt", z)
with open("printed.txt", "w") as file:
    print(z, file=file)
with open("repr.txt", "w") as file:
    print(repr(z.astype("c8")), file=file)
