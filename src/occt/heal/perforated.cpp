// The stock fixes compare every wire of a face with every other. Holes whose boxes lie apart have
// nothing to do with each other, so each group of holes only needs the outer wire for company.
#include "occt/heal/faces.hpp"

#include "base/sets.h"

#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRep_Builder.hxx>
#include <Bnd_Box.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>

#include <algorithm>
#include <numeric>
#include <vector>

namespace obr {
namespace {

constexpr size_t least_group = 8, many_wires = 4 * least_group;

struct Wire {
  TopoDS_Shape shape;
  Bnd_Box box;
};

// The holes, which are all wires but `outer`, in groups that keep touching boxes together.
std::vector<std::vector<size_t>> groups_of(const std::vector<Wire>& wires, size_t outer) {
  const gp_XYZ size = wires[outer].box.CornerMax().XYZ() - wires[outer].box.CornerMin().XYZ();
  const int axis = size.X() >= std::max(size.Y(), size.Z()) ? 1 : size.Y() >= size.Z() ? 2 : 3;
  std::vector<double> starts;
  starts.reserve(wires.size());
  for (const Wire& wire : wires) starts.push_back(wire.box.CornerMin().Coord(axis));
  std::vector<obr_id> leader(wires.size());
  std::iota(leader.begin(), leader.end(), 0);
  std::vector<obr_id> sweep = leader;
  sweep.erase(sweep.begin() + static_cast<ptrdiff_t>(outer));
  std::stable_sort(sweep.begin(), sweep.end(),
                   [&](size_t a, size_t b) { return starts[a] < starts[b]; });
  const auto leader_of = [&](obr_id wire) { return obr_leader(leader.data(), wire); };
  for (auto a = sweep.begin(); a != sweep.end(); ++a) {
    const double end = wires[*a].box.CornerMax().Coord(axis);
    for (auto b = a + 1; b != sweep.end() && starts[*b] <= end; ++b)
      if (!wires[*a].box.IsOut(wires[*b].box)) leader[leader_of(*b)] = leader_of(*a);
  }
  std::vector<std::vector<size_t>> clusters(wires.size()), groups;
  for (obr_id i = 0; i < wires.size(); i++)
    if (i != outer) clusters[leader_of(i)].push_back(i);
  for (const auto& cluster : clusters) {
    if (cluster.empty()) continue;
    if (groups.empty() || groups.back().size() >= least_group) groups.emplace_back();
    groups.back().insert(groups.back().end(), cluster.begin(), cluster.end());
  }
  return groups;
}

// Whether healing left one face with the same wires, none of them turned round.
bool kept_its_wires(const TopoDS_Shape& before, ShapeFix_Face& fixer) {
  for (const ShapeExtend_Status change :
       {ShapeExtend_DONE2, ShapeExtend_DONE3, ShapeExtend_DONE4, ShapeExtend_DONE5,
        ShapeExtend_DONE6, ShapeExtend_DONE7, ShapeExtend_DONE8})
    if (fixer.Status(change)) return false;
  const TopoDS_Shape after = fixer.Result();
  return !after.IsNull() && after.ShapeType() == TopAbs_FACE &&
         after.NbChildren() == before.NbChildren();
}

} // namespace

bool heal_perforated(const TopoDS_Face& face, ShapeFix_Face& fixer) {
  if (static_cast<size_t>(face.NbChildren()) < many_wires ||
      BRepAdaptor_Surface(face, false).GetType() != GeomAbs_Plane)
    return false;
  std::vector<Wire> wires;
  size_t outer = 0;
  for (TopoDS_Iterator wire(face, false); wire.More(); wire.Next()) {
    wires.push_back({wire.Value(), {}});
    BRepBndLib::Add(wire.Value(), wires.back().box, false);
    if (wire.Value().ShapeType() != TopAbs_WIRE || wires.back().box.IsVoid()) return false;
    if (wires.back().box.SquareExtent() > wires[outer].box.SquareExtent()) outer = wires.size() - 1;
  }
  const BRep_Builder builder;
  for (const auto& group : groups_of(wires, outer)) {
    TopoDS_Shape piece = face.EmptyCopied().Oriented(TopAbs_FORWARD);
    builder.Add(piece, wires[outer].shape);
    for (const size_t hole : group) builder.Add(piece, wires[hole].shape);
    piece = fixer.Context()->Apply(piece.Oriented(face.Orientation()));
    fixer.Init(TopoDS::Face(piece));
    fixer.Perform();
    if (!kept_its_wires(piece, fixer)) return false;
  }
  // What was done to the wires is in the history, and so reaches the face.
  return true;
}

} // namespace obr
