"""What a crank asks of the FE run."""

from fescf.assessment.treatments.layers import fine_depths, layers
from fescf.cad.source import solid_of
from fescf.inputs.crank.crank import Crank
from fescf.inputs.settings import FeSettings
from fescf.scf.cache import FeJob


def fe_job(crank: Crank, settings: FeSettings) -> FeJob:
    settings = settings.model_copy(update={"fine_depths": fine_depths(crank)})
    return FeJob(solid_of(crank), crank.elasticity, settings, tuple(layer.probe for layer in layers(crank)))
