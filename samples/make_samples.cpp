// make_samples FOLDER: writes CUBE, FRAME and ROTOR as STEP, IGES and BREP.
// They are stand-ins for the paper's models, which are not public, with the same topology counts.
#include <APIHeaderSection_MakeHeader.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Writer.hxx>
#include <StepBasic_Product.hxx>
#include <StepData_StepModel.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <gp_Circ.hxx>
#include <gp_Pln.hxx>

#include <iostream>
#include <string>
#include <vector>

namespace {

TopoDS_Shape compound_of(const std::vector<TopoDS_Shape>& solids) {
  TopoDS_Compound compound;
  BRep_Builder().MakeCompound(compound);
  for (const TopoDS_Shape& solid : solids) BRep_Builder().Add(compound, solid);
  return compound;
}

TopoDS_Shape bar(double x, double y, double z, double dx, double dy, double dz) {
  return BRepPrimAPI_MakeBox(gp_Pnt(x, y, z), dx, dy, dz).Solid();
}

// A table of 40 mm bars: four legs, a ring of four rails at the top and one lower down, three
// beams across the top, and four across the shelf.
TopoDS_Shape frame() {
  constexpr double side = 40, length = 1200, width = 800, height = 900, shelf = 200;
  std::vector<TopoDS_Shape> bars;
  for (const double x : {0.0, length - side})
    for (const double y : {0.0, width - side}) bars.push_back(bar(x, y, 0, side, side, height));
  for (const double z : {height - side, shelf}) {
    for (const double y : {0.0, width - side})
      bars.push_back(bar(side, y, z, length - 2 * side, side, side));
    const int bays = z == shelf ? 5 : 4;
    for (int i = 0; i <= bays; i++)
      bars.push_back(bar(i * (length - side) / bays, side, z, side, width - 2 * side, side));
  }
  return compound_of(bars);
}

constexpr double hub_radius = 67.5, bore_radius = 20, rotor_height = 47;

// `outwards` along the direction `angle`, and `sideways` to its left.
gp_Pnt place(double angle, double outwards, double sideways = 0) {
  return {outwards * std::cos(angle) - sideways * std::sin(angle),
          outwards * std::sin(angle) + sideways * std::cos(angle), 0};
}

class Outline {
public:
  explicit Outline(const gp_Pnt& start) : at_(start) {}

  void line_to(const gp_Pnt& end) {
    wire_.Add(BRepBuilderAPI_MakeEdge(at_, end).Edge());
    at_ = end;
  }

  // Anticlockwise, about the rotor's axis.
  void arc_to(const gp_Pnt& end, double radius) {
    wire_.Add(BRepBuilderAPI_MakeEdge(gp_Circ(gp::XOY(), radius), at_, end).Edge());
    at_ = end;
  }

  TopoDS_Wire wire() { return wire_.Wire(); }

private:
  BRepBuilderAPI_MakeWire wire_;
  gp_Pnt at_;
};

TopoDS_Shape extruded(const TopoDS_Face& face) {
  return BRepPrimAPI_MakePrism(face, gp_Vec(0, 0, rotor_height)).Shape();
}

// Twelve edges: a root that fits a slot of the hub, shoulders, and a tapering vane.
TopoDS_Shape blade(double angle) {
  const double corners[][2] = {{52.5, -4}, {70, -4}, {70, -9}, {78, -9}, {84, -5}, {150, -2}};
  Outline outline(place(angle, corners[0][0], -corners[0][1]));
  for (const auto& corner : corners) outline.line_to(place(angle, corner[0], corner[1]));
  for (int i = 5; i >= 0; i--) outline.line_to(place(angle, corners[i][0], -corners[i][1]));
  return extruded(BRepBuilderAPI_MakeFace(outline.wire(), true));
}

// A rim of eight slots and eight arcs (32 edges) round a bore with a chamfered keyway (7 edges).
TopoDS_Shape hub() {
  const double rim = std::sqrt(hub_radius * hub_radius - 16),
               key = std::sqrt(bore_radius * bore_radius - 36);
  Outline outer(place(0, rim, -4));
  for (int slot = 0; slot < 8; slot++) {
    const double angle = slot * M_PI_4;
    for (const gp_Pnt& corner :
         {place(angle, 52.5, -4), place(angle, 52.5, 4), place(angle, rim, 4)})
      outer.line_to(corner);
    outer.arc_to(place((slot + 1) % 8 * M_PI_4, rim, -4), hub_radius);
  }
  Outline bore({key, -6, 0});
  for (const gp_Pnt& corner : {gp_Pnt(23, -6, 0), gp_Pnt(24, -5, 0), gp_Pnt(24, 5, 0),
                               gp_Pnt(23, 6, 0), gp_Pnt(key, 6, 0)})
    bore.line_to(corner);
  bore.arc_to({-bore_radius, 0, 0}, bore_radius);
  bore.arc_to({key, -6, 0}, bore_radius);
  BRepBuilderAPI_MakeFace face(gp_Pln(gp::XOY()), outer.wire());
  face.Add(TopoDS::Wire(bore.wire().Reversed()));
  return extruded(face);
}

TopoDS_Shape rotor() {
  std::vector<TopoDS_Shape> solids;
  solids.reserve(9);
  for (int i = 0; i < 8; i++) solids.push_back(blade(i * M_PI_4));
  solids.push_back(hub());
  return compound_of(solids);
}

Handle(TCollection_HAsciiString) text(const std::string& string) {
  return new TCollection_HAsciiString(string.c_str());
}

// Dates and authors are fixed, so that the files come out the same every time.
bool write_step(const TopoDS_Shape& shape, const std::string& name, const std::string& path) {
  STEPControl_Writer writer;
  Interface_Static::SetIVal("write.step.assembly", 0);
  writer.Transfer(shape, STEPControl_AsIs);
  for (int i = 1; i <= writer.Model()->NbEntities(); i++) {
    if (const auto product = Handle(StepBasic_Product)::DownCast(writer.Model()->Value(i))) {
      product->SetId(text(name));
      product->SetName(text(name));
    }
  }
  APIHeaderSection_MakeHeader header(writer.Model());
  header.SetName(text(name));
  header.SetTimeStamp(text("2015-09-28T00:00:00"));
  header.SetAuthorValue(1, text(""));
  return writer.Write(path.c_str()) == IFSelect_RetDone;
}

bool write_iges(const TopoDS_Shape& shape, const std::string& name, const std::string& path) {
  constexpr int as_solids = 1;
  IGESControl_Writer writer("MM", as_solids);
  writer.AddShape(shape);
  IGESData_GlobalSection global = writer.Model()->GlobalSection();
  global.SetSendName(text(name));
  global.SetAuthorName(text(""));
  global.SetDate(text("20150928.000000"));
  global.SetLastChangeDate(text("20150928.000000"));
  writer.Model()->SetGlobalSection(global);
  return writer.Write(path.c_str());
}

} // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: make_samples FOLDER\n";
    return 2;
  }
  Message::DefaultMessenger()->ChangePrinters().Clear();
  IGESControl_Controller::Init();
  const std::pair<std::string, TopoDS_Shape> samples[] = {
      {"cube", compound_of({bar(0, 0, 0, 10, 10, 10)})}, {"frame", frame()}, {"rotor", rotor()}};
  for (const auto& [name, shape] : samples) {
    const std::string stem = std::string(argv[1]) + "/" + name;
    if (BRepTools::Write(shape, (stem + ".brep").c_str()) &&
        write_step(shape, name, stem + ".step") && write_iges(shape, name, stem + ".igs"))
      continue;
    std::cerr << "make_samples: cannot write " << stem << "\n";
    return 1;
  }
  return 0;
}
