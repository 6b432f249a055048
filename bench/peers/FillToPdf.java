import java.nio.file.*;
import java.sql.*;
import java.util.*;
import net.sf.jasperreports.engine.*;
import net.sf.jasperreports.engine.util.JRLoader;

/**
 * TEMPLATE DB PDF [ROUNDS TIMES] fills a .jrxml or .jasper file, and writes the seconds of each round to TIMES.
 * TEMPLATE alone compiles it.
 */
public class FillToPdf {
  public static void main(String[] args) throws Exception {
    if (args.length == 1) {
      JasperCompileManager.compileReportToFile(args[0]);
      return;
    }
    JasperReport report = args[0].endsWith(".jasper")
        ? (JasperReport) JRLoader.loadObjectFromFile(args[0])
        : JasperCompileManager.compileReport(args[0]);
    List<String> times = new ArrayList<>();
    for (int round = 0; round < (args.length > 3 ? Integer.parseInt(args[3]) : 1); round++) {
      double wall = System.nanoTime() / 1e9, cpu = cpuSeconds();
      try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + args[1])) {
        JasperExportManager.exportReportToPdfFile(JasperFillManager.fillReport(report, new HashMap<>(), connection), args[2]);
      }
      times.add((System.nanoTime() / 1e9 - wall) + " " + (cpuSeconds() - cpu));
    }
    if (args.length > 3) Files.write(Path.of(args[4]), times);
  }

  static double cpuSeconds() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos() / 1e9;
  }
}
