import java.io.File;
import org.verapdf.gf.foundry.VeraGreenfieldFoundryProvider;
import org.verapdf.pdfa.*;
import org.verapdf.pdfa.flavours.PDFAFlavour;
import org.verapdf.pdfa.results.ValidationResult;

/** Takes pairs of a level and a file. Prints "pass" or "fail" for each, and the broken rules indented. */
public class Validate {
  public static void main(String[] pairs) throws Exception {
    VeraGreenfieldFoundryProvider.initialise();
    for (int at = 0; at < pairs.length; at += 2) {
      PDFAFlavour level = PDFAFlavour.byFlavourId(pairs[at]);
      File file = new File(pairs[at + 1]);
      try (PDFAParser parser = Foundries.defaultInstance().createParser(file, level)) {
        ValidationResult result = Foundries.defaultInstance().createValidator(level, false).validate(parser);
        System.out.println((result.isCompliant() ? "pass " : "fail ") + level + " " + file.getName());
        result.getTestAssertions().stream()
            .map(broken -> "  " + broken.getRuleId().getClause() + " " + broken.getMessage())
            .distinct()
            .forEach(System.out::println);
      }
    }
  }
}
