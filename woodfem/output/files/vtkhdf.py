"""All the frames in one VTKHDF file. It needs the vtk extra."""

from pathlib import Path
from typing import Any

from woodfem.analysis.result import Fields
from woodfem.core.errors import InputError
from woodfem.output.files.paraview import frame_file


def require_vtk() -> Any:
    try:
        from vtkmodules import vtkIOHDF

        return vtkIOHDF.vtkHDFWriter
    except (ImportError, AttributeError):
        raise InputError(
            'needs VTK 9.4 or later. Install woodfem with the "[vtk]" extra.', "--vtkhdf"
        ) from None


def write_vtkhdf(fields: Fields, folder: Path) -> None:
    """Gathers the frames that have been written to the folder."""
    writer = require_vtk()()

    from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
    from vtkmodules.vtkCommonDataModel import vtkDataObject
    from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

    times = [float(step) for step in fields.steps]

    class Frames(VTKPythonAlgorithmBase):  # type: ignore[misc]
        def RequestInformation(self, _: Any, __: Any, outputs: Any) -> int:
            information = outputs.GetInformationObject(0)
            information.Set(Pipeline.TIME_STEPS(), times, len(times))
            information.Set(Pipeline.TIME_RANGE(), [times[0], times[-1]], 2)
            return 1

        def RequestData(self, _: Any, __: Any, outputs: Any) -> int:
            information = outputs.GetInformationObject(0)
            time = (
                information.Get(Pipeline.UPDATE_TIME_STEP())
                if information.Has(Pipeline.UPDATE_TIME_STEP())
                else times[0]
            )
            reader = vtkXMLUnstructuredGridReader()
            reader.SetFileName(str(folder / frame_file(round(time))))
            reader.Update()
            vtkDataObject.GetData(information).ShallowCopy(reader.GetOutput())
            return 1

    source = Frames(nInputPorts=0, nOutputPorts=1, outputType="vtkUnstructuredGrid")
    writer.SetInputConnection(source.GetOutputPort())
    writer.SetFileName(str(folder / "results.vtkhdf"))
    writer.SetWriteAllTimeSteps(True)
    writer.SetCompressionLevel(4)
    if not writer.Write():
        raise OSError("VTK could not write results.vtkhdf")
