"""Gradients through generated files. These need the extra ``gradients``."""

import importlib.util
import re
import subprocess
import sys

import autograd
import jax
import numpy as np
import pytest
import torch

from generator import generate
from tests import oracles
from tests.unitary_oracles import diagram_at

jax.config.update("jax_enable_x64", True)

LABELS = ["0/0", "11/11", "123/123", "1111/1122"]
WEIGHTS = [0.3, -1.0, 0.7, 2.0]


@pytest.fixture(params=["expanded", "compact"])
def lc(request, tmp_path, load):
    made = generate(select=LABELS, form=request.param, formats="python", out=tmp_path)
    return load(made.paths[0])


def weighted(values):
    return sum(weight * value for weight, value in zip(WEIGHTS, values))


def loss_of_x(x):
    return weighted(oracles.value(label, x) for label in LABELS)


def vector(p):
    return p[:4] + 1j * p[4:8]


def matrix(p):
    a = (p[:8] + 1j * p[8:]).reshape(4, 2)
    return a @ (p[:8] - 1j * p[8:]).reshape(4, 2).T


def slope(function, p):
    steps = 1e-6 * np.eye(len(p))
    return [(function(p + step) - function(p - step)) / 2e-6 for step in steps]


def routes(lc):
    """Losses of 16 real numbers through the file, each with one by real matrices."""

    def of_vector(p):
        return loss_of_x(oracles.coordinates(oracles.projector(vector(p))))

    def of_matrix(p):
        return loss_of_x(oracles.coordinates(matrix(p)))

    def of_list(p):
        return loss_of_x(oracles.coordinates(oracles.projector([p[0], 0.1, 1j, p[1]])))

    return [
        (lambda p: weighted(lc.evaluate(p)), loss_of_x),
        (lambda p: lc.p_123_123(p), lambda p: oracles.value("123/123", p)),
        (lambda p: weighted(lc.invariants(vector(p)).values()), of_vector),
        (lambda p: weighted(lc.evaluate(lc.pauli_coordinates(matrix(p)))), of_matrix),
        (lambda p: weighted(lc.invariants_batch(vector(p)[None])[0]), of_vector),
        (lambda p: weighted(lc.invariants_batch([matrix(p)] * 2)[1]), of_matrix),
        (lambda p: weighted(lc.invariants([p[0], 0.1, 1j, p[1]]).values()), of_list),
    ]


def test_pytorch(lc, rng):
    points = rng.normal(size=(2, 16)) / 3
    for loss, true_loss in routes(lc):
        p = torch.tensor(points[0], requires_grad=True)
        loss(p).backward()
        assert np.allclose(p.grad, slope(true_loss, points[0]), atol=1e-6)
        mapped = torch.func.vmap(loss)(torch.tensor(points))
        assert np.allclose(mapped, list(map(true_loss, points)), rtol=1e-12)


def test_jax(lc, rng):
    points = rng.normal(size=(2, 16)) / 3
    for loss, true_loss in routes(lc):
        slopes = [slope(true_loss, p) for p in points]
        assert np.allclose(jax.jit(jax.vmap(jax.grad(loss)))(points), slopes, atol=1e-6)
    assert np.allclose(jax.grad(loss)(points[0]), slopes[0], atol=1e-6)


@pytest.mark.filterwarnings("ignore:Casting complex values")
def test_autograd(lc, rng):
    """This is what PennyLane's ``qml.grad`` differentiates with."""
    point = rng.normal(size=16) / 3
    for loss, true_loss in routes(lc):
        found = autograd.grad(loss)(point)
        assert np.allclose(found, slope(true_loss, point), atol=1e-6)


def test_gradcheck_on_a_matrix(lc, rng):
    rho = torch.tensor(oracles.random_density(rng, 2), requires_grad=True)
    assert torch.autograd.gradcheck(lambda m: tuple(lc.invariants(m).values()), rho)
    assert torch.autograd.gradcheck(lambda m: lc.invariants_batch(m[None]), rho)
    with pytest.raises(ValueError, match="Hermitian"):
        lc.invariants(rho.triu())


@pytest.mark.filterwarnings("ignore:Dynamo detected a call")
def test_torch_compiles_one_graph(tmp_path, rng):
    point = rng.normal(size=16) / 3
    for form in ("expanded", "compact"):
        made = generate(select=LABELS, form=form, formats="python", out=tmp_path / form)
        spec = importlib.util.spec_from_file_location(form, made.paths[0])
        sys.modules[form] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[form])
        losses, true_losses = zip(*routes(sys.modules[form]))
        compiled = torch.compile(
            lambda p, losses=losses: [loss(p) for loss in losses],
            fullgraph=True,
            backend="eager",
        )
        found = compiled(torch.tensor(point))
        assert np.allclose(found, [loss(point) for loss in true_losses])


def test_integers_that_are_traced(lc):
    bell, x = [1, 0, 0, 1], np.arange(16, dtype=np.int32) ** 4
    for state in (jax.numpy.array(bell), bell, np.outer(bell, bell)):
        assert jax.jit(lc.invariants)(state)["123/123"] == -48
    assert torch.vmap(lc.invariants)(torch.tensor([bell]))["123/123"] == -48
    value = oracles.value("123/123", x.tolist())  # past 32 bits
    assert jax.jit(lc.p_123_123)(x) == pytest.approx(value, rel=1e-3)


@pytest.mark.parametrize("xp", [torch, jax.numpy], ids=["torch", "jax"])
def test_stacks_stay_in_their_library(lc, rng, xp):
    rho = oracles.random_density(rng, 2).real.astype(np.float32)
    stack = xp.asarray(np.array([rho] * 3))
    values = lc.invariants_batch(stack)
    assert (type(values), values.dtype) == (type(stack), xp.float32)
    x = oracles.coordinates(rho)
    assert np.allclose(values, [[oracles.value(k, x) for k in LABELS]] * 3, atol=1e-5)
    assert lc.invariants(xp.asarray([1, 0, 0, 0]))["11/11"] == 1
    with pytest.raises(ValueError, match="Hermitian"):
        lc.invariants_batch(xp.triu(stack))


def test_the_manual_finds_the_most_magic(root, tmp_path):
    text = (root / "docs" / "generated-files.md").read_text("utf-8")
    generate(2, 4, formats="python", out=tmp_path / "generated")
    script = re.search(r"```py\n(import torch.*?)```", text, re.DOTALL)[1]
    command = [sys.executable, "-c", script]
    shown = subprocess.check_output(command, cwd=tmp_path, text=True)
    assert shown.strip() == f"{np.log2(16 / 7):.6f}" == script.split()[-1]


@pytest.mark.filterwarnings("ignore:Dynamo detected a call")
def test_gradients_of_contractions(tmp_path, rng):
    labels, point = ["0/0", "aaa/aaa", "aabb/abab"], rng.normal(size=16) / 3
    path = generate(select=labels, formats="python", out=tmp_path).paths[0]
    spec = importlib.util.spec_from_file_location("contracted", path)
    lu = sys.modules["contracted"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(lu)

    def loss(p):
        return weighted(lu.evaluate(p))

    def true_loss(p):
        return weighted(diagram_at(label, p) for label in labels)

    p = torch.tensor(point, requires_grad=True)
    torch.compile(loss, fullgraph=True, backend="eager")(p).backward()
    for found in (p.grad, jax.jit(jax.grad(loss))(point), autograd.grad(loss)(point)):
        assert np.allclose(found, slope(true_loss, point), atol=1e-6)


def test_a_bare_file_under_jit(tmp_path, load, rng):
    made = generate(2, 4, bare=True, formats="python", out=tmp_path)
    module, psi = load(made.paths[0]), oracles.random_vector(rng, 2)
    for transform in (jax.jit, jax.vmap):
        with pytest.raises(ValueError, match=r"under jit.*without --bare"):
            transform(module.pauli_coordinates)(jax.numpy.array([psi] * 4))
    x = module.pauli_coordinates(jax.numpy.array(psi))
    values = [oracles.value(label, x) for label in module.LABELS]
    assert np.allclose(jax.jit(module.evaluate)(jax.numpy.array(x)), values, atol=1e-5)
