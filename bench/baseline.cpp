// baseline FILE: only loads a STEP file with OpenCASCADE's stock reader. Any converter built the
// usual way costs this and more.
#include <STEPControl_Reader.hxx>

#include <cstdlib>

int main(int argc, char** argv) {
  STEPControl_Reader reader;
  if (argc != 2 || reader.ReadFile(argv[1]) != IFSelect_RetDone) return 1;
  reader.TransferRoots();
  // Like ontobrep, it is not charged for tearing down.
  std::_Exit(0);
}
