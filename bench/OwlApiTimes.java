// OwlApiTimes GRAPH OUTPUT TRIALS: reads GRAPH untimed, then times the OWL API building the same
// axioms in a new ontology and saving them to OUTPUT. Prints a line of JSON for each trial, in ms.
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileOutputStream;
import java.io.OutputStream;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.RDFXMLDocumentFormat;
import org.semanticweb.owlapi.formats.TurtleDocumentFormat;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLDocumentFormat;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyManager;
import org.semanticweb.owlapi.util.OWLObjectDuplicator;

public class OwlApiTimes {
  public static void main(String[] arguments) throws Exception {
    OWLOntology source =
        OWLManager.createOWLOntologyManager()
            .loadOntologyFromOntologyDocument(new File(arguments[0]));
    OWLAxiom[] axioms = source.axioms().toArray(OWLAxiom[]::new);
    for (int trial = 0; trial < Integer.parseInt(arguments[2]); trial++) {
      long start = System.nanoTime();
      OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
      OWLOntology copy = manager.createOntology(source.getOntologyID());
      // The duplicator makes each axiom anew through the manager's data factory.
      OWLObjectDuplicator duplicator = new OWLObjectDuplicator(manager);
      for (OWLAxiom axiom : axioms) copy.add(duplicator.duplicateObject(axiom));
      double build = millisecondsSince(start);
      double turtle = save(copy, new TurtleDocumentFormat(), arguments[1]);
      double rdfxml = save(copy, new RDFXMLDocumentFormat(), arguments[1]);
      System.out.printf("{\"build\":%s,\"turtle\":%s,\"rdfxml\":%s}%n", build, turtle, rdfxml);
    }
  }

  private static double save(OWLOntology ontology, OWLDocumentFormat format, String path)
      throws Exception {
    long start = System.nanoTime();
    try (OutputStream stream = new BufferedOutputStream(new FileOutputStream(path))) {
      ontology.saveOntology(format, stream);
    }
    return millisecondsSince(start);
  }

  private static double millisecondsSince(long start) {
    return (System.nanoTime() - start) / 1e6;
  }
}
