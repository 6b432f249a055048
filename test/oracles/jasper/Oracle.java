import com.fasterxml.jackson.databind.*;
import java.io.*;
import java.sql.*;
import java.util.*;
import java.util.logging.LogManager;
import net.sf.jasperreports.engine.*;
import net.sf.jasperreports.export.*;
import net.sf.jasperreports.repo.*;

/** Fills the jobs of one JSON file, and writes an answer for each into another. Runs on releases 6 and 7. */
public class Oracle {
  static final ObjectMapper JSON = new ObjectMapper();

  public static void main(String[] files) throws Exception {
    LogManager.getLogManager().reset(); // Whatever fails is in its answer.
    List<Object> answers = new ArrayList<>();
    for (JsonNode job : JSON.readTree(new File(files[0]))) {
      try {
        answers.add(answer(job));
      } catch (Exception | StackOverflowError failure) {
        answers.add(Map.of("pages", List.of(), "error", causesOf(failure)));
      }
    }
    JSON.writeValue(new File(files[1]), answers);
    System.exit(0); // A failed fill can leave a subreport's thread waiting.
  }

  static Object answer(JsonNode job) throws Exception {
    File file = new File(job.get("template").asText());
    SimpleJasperReportsContext context = new SimpleJasperReportsContext();
    context.setProperty("net.sf.jasperreports.text.save.line.breaks", "true");
    Templates templates = new Templates(file.getParentFile());
    context.setExtensions(RepositoryService.class, List.of(templates,
        new FileRepositoryService(context, file.getParent(), true), new FileRepositoryService(context, ".", true)));
    context.setExtensions(PersistenceServiceFactory.class, List.of(FileRepositoryPersistenceServiceFactory.getInstance()));

    JasperReport report = Templates.compile(file);
    Map<String, Object> parameters = new HashMap<>();
    for (JRParameter parameter : report.getParameters()) {
      JsonNode value = job.path("parameters").get(parameter.getName());
      if (value != null) parameters.put(parameter.getName(), Rows.convert(value, parameter.getValueClass()));
    }
    // Ends a fill that would never end.
    context.setProperty("net.sf.jasperreports.governor.max.pages.enabled", "true");
    context.setProperty("net.sf.jasperreports.governor.max.pages", "2000");
    JasperFillManager filler = JasperFillManager.getInstance(context);
    JasperPrint print;
    if (job.has("db")) {
      try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + job.get("db").asText())) {
        print = filler.fill(report, parameters, connection);
      }
    } else if (job.has("rows")) print = filler.fill(report, parameters, new Rows(job.get("rows")));
    else if (report.getQuery() != null && !report.getQuery().getText().isBlank()) print = filler.fill(report, parameters);
    else print = filler.fill(report, parameters, new JREmptyDataSource());

    if (job.has("pdf")) JasperExportManager.getInstance(context).exportToPdfFile(print, job.get("pdf").asText());
    if (job.has("json")) exportMetadata(context, print, job.get("json").asText());
    return Map.of("pages", Pages.describe(print));
  }

  @SuppressWarnings({"rawtypes", "unchecked"})
  static void exportMetadata(JasperReportsContext context, JasperPrint print, String file) throws Exception {
    Class<?> type;
    try {
      type = Class.forName("net.sf.jasperreports.json.export.JsonMetadataExporter");
    } catch (ClassNotFoundException inRelease6) {
      type = Class.forName("net.sf.jasperreports.engine.export.JsonMetadataExporter");
    }
    Exporter exporter = (Exporter) type.getConstructor(JasperReportsContext.class).newInstance(context);
    exporter.setExporterInput(new SimpleExporterInput(print));
    exporter.setExporterOutput(new SimpleWriterExporterOutput(file));
    exporter.exportReport();
  }

  static String causesOf(Throwable failure) {
    return failure + (failure.getCause() == null ? "" : "\n" + causesOf(failure.getCause()));
  }
}
