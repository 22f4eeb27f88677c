// stock_reader FILE [--precise | --meshed]: what OpenCASCADE's own readers and measures make of a
// file, as JSON. It shares no code with ontobrep, so tests can take expected values from it. It
// measures by the default rule, adaptively (--precise), or on a fine mesh (--meshed).
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <GProp_GProps.hxx>
#include <IGESControl_Reader.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>

#include <cstdio>
#include <string>

namespace {

template <class Reader> TopoDS_Shape transfer(const std::string& path) {
  Reader reader;
  if (reader.ReadFile(path.c_str()) != IFSelect_RetDone) return {};
  reader.TransferRoots();
  return reader.OneShape();
}

TopoDS_Shape read(const std::string& path) {
  const std::string ending = path.substr(path.rfind('.') + 1);
  if (ending == "igs" || ending == "iges") return transfer<IGESControl_Reader>(path);
  if (ending != "brep") return transfer<STEPControl_Reader>(path);
  TopoDS_Shape shape;
  BRepTools::Read(shape, path.c_str(), BRep_Builder());
  return shape;
}

} // namespace

int main(int argc, char** argv) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  const TopoDS_Shape shape = argc > 1 ? read(argv[1]) : TopoDS_Shape();
  if (shape.IsNull()) return 1;
  const char* const names[] = {"compound", "compsolid", "solid", "shell",
                               "face",     "wire",      "edge",  "vertex"};
  std::printf("{");
  for (int type = TopAbs_COMPSOLID; type <= TopAbs_VERTEX; type++) {
    TopTools_IndexedMapOfShape placed;
    TopExp::MapShapes(shape, static_cast<TopAbs_ShapeEnum>(type), placed);
    std::printf("\"%s\": %d, ", names[type], placed.Extent());
  }
  const std::string mode = argc > 2 ? argv[2] : "";
  const bool precise = mode == "--precise", meshed = mode == "--meshed",
             valid = BRepCheck_Analyzer(shape).IsValid();
  if (meshed) BRepMesh_IncrementalMesh(shape, 0.004).IsDone();
  GProp_GProps surface, volume;
  if (precise)
    BRepGProp::SurfaceProperties(shape, surface, 1e-9);
  else
    BRepGProp::SurfaceProperties(shape, surface, false, meshed);
  for (TopExp_Explorer solid(shape, TopAbs_SOLID); solid.More(); solid.Next()) {
    GProp_GProps one;
    if (precise)
      BRepGProp::VolumeProperties(solid.Current(), one, 1e-9);
    else
      BRepGProp::VolumeProperties(solid.Current(), one, false, false, meshed);
    volume.Add(one);
  }
  const gp_Pnt centroid = volume.CentreOfMass();
  std::printf(
      "\"volume\": %.17g, \"area\": %.17g, \"centroid\": [%.17g, %.17g, %.17g], \"valid\": %s}\n",
      volume.Mass(), surface.Mass(), centroid.X(), centroid.Y(), centroid.Z(),
      valid ? "true" : "false");
  return 0;
}
