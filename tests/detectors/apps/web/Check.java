import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** Posts a form as LTeX does, with a client that offers an upgrade to HTTP/2. */
public class Check {
  public static void main(String[] arguments) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(arguments[0]))
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(HttpRequest.BodyPublishers.ofString(arguments[1]))
            .build();
    HttpClient client = HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
    System.out.write(client.send(request, HttpResponse.BodyHandlers.ofByteArray()).body());
    System.out.flush();
  }
}
