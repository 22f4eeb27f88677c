// Shape healing, with the stock reader's settings.
#include "occt/plan.hpp"

#include <ShapeBuild_ReShape.hxx>
#include <ShapeFix_Face.hxx>
#include <ShapeFix_Shape.hxx>
#include <ShapeFix_Solid.hxx>
#include <ShapeFix_Wire.hxx>
#include <TopExp_Explorer.hxx>

#include <algorithm>
#include <unordered_map>

namespace obr {
namespace {

void follow_marks(Body& body, ShapeBuild_ReShape& history) {
  std::vector<Mark> marks;
  for (const Mark& mark : body.marks) {
    const TopoDS_Shape healed = history.Apply(mark.shape.Located(TopLoc_Location()));
    for (TopExp_Explorer piece(healed, mark.shape.ShapeType()); piece.More(); piece.Next())
      marks.push_back({piece.Current(), mark.traits});
  }
  body.marks = std::move(marks);
}

void heal_body(Body& body) {
  // The fixes throw on a mirrored or scaled location.
  const TopLoc_Location location = body.shape.Location();
  const Handle(ShapeFix_Shape) fixer = new ShapeFix_Shape(body.shape.Located(TopLoc_Location()));
  fixer->SetPrecision(body.precision);
  fixer->SetMaxTolerance(std::max(body.precision, 1.0));
  fixer->FixWireTool()->FixSameParameterMode() = 0;
  fixer->FixSolidTool()->CreateOpenSolidMode() = false;
  fixer->Perform();
  if (fixer->Shape().IsNull()) return;
  follow_marks(body, *fixer->Context());
  body.shape = fixer->Shape().Moved(location, false);
}

struct Job {
  Body* body;
  size_t size;
};

// Healing edits vertices and edges in place, so it is only safe in parallel if none is shared.
bool list_jobs(std::deque<Body>& bodies, std::vector<Job>& jobs) {
  std::unordered_map<const TopoDS_TShape*, const Body*> owners;
  bool independent = true;
  for (Body& body : bodies) {
    if (body.shape.IsNull() || body.precision == 0) continue;
    Job job{&body, 0};
    for (TopExp_Explorer vertex(body.shape, TopAbs_VERTEX); vertex.More();
         vertex.Next(), job.size++)
      independent &= owners.emplace(vertex.Current().TShape().get(), &body).first->second == &body;
    jobs.push_back(job);
  }
  return independent;
}

} // namespace

void heal(Body& body) {
  try {
    heal_body(body);
  } catch (const Standard_Failure&) {
    // The body stays as it was read; the walk reports what is then missing from it.
  }
  body.precision = 0;
}

void heal(std::deque<Body>& bodies, unsigned threads) {
  std::vector<Job> jobs;
  const bool independent = list_jobs(bodies, jobs);
  std::stable_sort(jobs.begin(), jobs.end(),
                   [](const Job& a, const Job& b) { return a.size > b.size; });
  parallel_for(jobs.size(), independent ? threads : 1,
               [&](size_t index) { heal(*jobs[index].body); });
}

void report_open_solids(const Plan& plan, const char* prefix, obr_report* report) {
  std::vector<uint32_t> open;
  for (const Body& body : plan.bodies)
    if (body.declared_solid && !TopExp_Explorer(body.shape, TopAbs_SOLID).More())
      open.push_back(body.traits.source);
  if (!open.empty())
    obr_lose(report,
             "%s did not close, and became open shells without volume; repair the model in its CAD "
             "system",
             count_and_list(open, "solid", prefix).c_str());
}

} // namespace obr
