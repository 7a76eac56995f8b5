"""The peer: the same work with SciPy on OpenBLAS, as a specialist's script would do it.

Usage: peer.py TASK ARGUMENT...   Prints one JSON object.
"""
import json
import sys
import time

import numpy as np
import scipy.linalg as la


def pinned_beam(study):
    """A, D and B(x) in energy coordinates, for a unit pinned beam with patch footprints."""
    model = study["model"]
    count = model["modes"]
    beta = np.pi * np.arange(1, count + 1)
    omega = np.diag(beta**2)
    damping = np.diag(model["viscousDamping"] + model["kelvinVoigtDamping"] * beta**4)
    A = np.block([[0 * omega, omega], [-omega, -damping]])

    def patch(at, width, gain=1):
        shape = gain * np.sqrt(2) * np.sin(beta * at) * np.sinc(beta * width / (2 * np.pi))
        return np.concatenate([0 * shape, shape])[:, None]

    D = np.hstack([patch(d["at"][0], d["width"], d["gain"]) for d in study["disturbances"]])
    return A, D, lambda at: patch(at, study["actuators"]["width"])


def by_schur(A, G, Q):
    """The stabilizing solution from the ordered Schur form, or None."""
    n = len(A)
    H = np.block([[A, -G], [-Q, -A.T]])
    try:
        T, Z, stable = la.schur(H, sort="lhp", check_finite=False)
    except la.LinAlgError:
        return None
    if stable != n or np.abs(np.diag(T)).min() < 1e-12 * la.norm(H, 1):
        return None
    X = np.linalg.solve(Z[:n, :n].T, Z[n:, :n].T)
    return (X + X.T) / 2


def hinf_cost(A, B, D, Q, tolerance=1e-6):
    def feasible(gamma):
        X = by_schur(A, B @ B.T - D @ D.T / gamma**2, Q)
        if X is None:
            return False
        values = la.eigvalsh(X)
        return values[0] > -1e-9 * values[-1]

    low, high = 0.0, 1.0
    for _ in range(200):
        if feasible(high):
            break
        low, high = high, 2 * high
    for _ in range(200):
        if high - low <= tolerance * high:
            break
        middle = (low + high) / 2
        low, high = (low, middle) if feasible(middle) else (middle, high)
    return high


def sweep(path, criterion, places):
    with open(path, encoding="utf-8") as file:
        A, D, inputs = pinned_beam(json.load(file))
    Q = np.eye(len(A))
    price = {"hinf": lambda B: hinf_cost(A, B, D, Q), "lq-mean": lambda B: np.trace(by_schur(A, B @ B.T, Q))}[criterion]
    start = time.perf_counter()
    costs = [price(inputs(at)) for at in json.loads(places)]
    return {"costs": costs, "seconds": time.perf_counter() - start}


def read_matrices(path):
    with open(path, encoding="utf-8") as file:
        return {name: np.array(rows, dtype=float) for name, rows in json.load(file).items() if name.isupper()}


def residuals(problem, solution, discrete):
    """The norm of the residual over the sum of the norms of the terms. With D, γ is 1."""
    given = read_matrices(problem)
    A, B = given["A"], given["B"]
    Q = given["Q"] if "Q" in given else given["C"].T @ given["C"]
    E, R = given.get("E", np.eye(len(A))), given.get("R", np.eye(B.shape[1]))
    if "D" in given:
        B, R = np.hstack([B, given["D"]]), la.block_diag(R, -np.eye(given["D"].shape[1]))

    def residual(X):
        if discrete == "true":
            terms = [A.T @ X @ A, -X, -A.T @ X @ B @ np.linalg.solve(R + B.T @ X @ B, B.T @ X @ A), Q]
        else:
            terms = [A.T @ X @ E, E.T @ X @ A, -E.T @ X @ B @ np.linalg.solve(R, B.T @ X @ E), Q]
        return la.norm(sum(terms)) / sum(map(la.norm, terms))

    try:
        solve = la.solve_discrete_are if discrete == "true" else la.solve_continuous_are
        theirs = residual(solve(A, B, Q, R, e=given.get("E")))
    except (la.LinAlgError, ValueError):
        theirs = None
    return {"ours": residual(read_matrices(solution)["X"]), "theirs": theirs}


TASKS = {"sweep": sweep, "residuals": residuals}

if __name__ == "__main__":
    print(json.dumps(TASKS[sys.argv[1]](*sys.argv[2:])))
