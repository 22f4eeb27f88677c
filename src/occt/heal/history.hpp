// The record of what healing has replaced, for several threads at once.
#pragma once

#include <ShapeBuild_ReShape.hxx>
#include <TopoDS_Iterator.hxx>

#include <memory>
#include <mutex>

namespace obr {

// Each thread needs its own, since applying the record keeps state; see another_view().
class History : public ShapeBuild_ReShape {
public:
  History() : History(std::make_shared<Record>()) {}

  Handle(History) another_view() const { return new History(record_); }

  bool IsRecorded(const TopoDS_Shape& shape) const override {
    const std::lock_guard held(record_->lock);
    return record_->replacements.IsRecorded(shape);
  }

  TopoDS_Shape Value(const TopoDS_Shape& shape) const override {
    const std::lock_guard held(record_->lock);
    return record_->replacements.Value(shape);
  }

  using ShapeBuild_ReShape::Apply;

  // The stock version copies every part of the shape before it finds that nothing has changed.
  TopoDS_Shape Apply(const TopoDS_Shape& shape,
                     const TopAbs_ShapeEnum until = TopAbs_SHAPE) override {
    std::unique_lock held(record_->lock);
    if (shape.IsNull() || !concerns(shape)) return shape;
    held.unlock();
    return ShapeBuild_ReShape::Apply(shape, until);
  }

protected:
  void replace(const TopoDS_Shape& shape, const TopoDS_Shape& by,
               const TReplacementKind /*kind*/) override {
    const std::lock_guard held(record_->lock);
    if (by.IsNull())
      record_->replacements.Remove(shape);
    else
      record_->replacements.Replace(shape, by);
  }

private:
  struct Record {
    Record() { replacements.ModeConsiderLocation() = true; }
    ShapeBuild_ReShape replacements;
    std::mutex lock;
  };

  explicit History(std::shared_ptr<Record> record) : record_(std::move(record)) {
    BRepTools_ReShape::ModeConsiderLocation() = true;
  }

  bool concerns(const TopoDS_Shape& shape) const {
    if (record_->replacements.IsRecorded(shape)) return true;
    for (TopoDS_Iterator part(shape, false); part.More(); part.Next())
      if (concerns(part.Value())) return true;
    return false;
  }

  std::shared_ptr<Record> record_;
};

} // namespace obr
