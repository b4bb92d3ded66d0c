package dev.rowloom.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.InvalidMimeTypeException;
import org.springframework.util.MimeTypeUtils;
import org.springframework.web.context.WebApplicationContext;
import tools.jackson.databind.json.JsonMapper;

/**
 * Sends any bytes to the JSON:API routes of {@link NotesApplication}, and takes back what they write. A target returns
 * the status, and throws for a 5xx or an answer that is no JSON:API document.
 */
final class DocumentTargets {

    /** The first byte of a document's input picks one. */
    private static final List<String> WRITES = List.of(
            "POST /api/notes",
            "PATCH /api/notes/1",
            "PATCH /api/folders/home",
            "PATCH /api/notes/2/relationships/parent",
            "POST /api/folders/work/relationships/notes",
            "PATCH /api/folders/home/relationships/notes",
            "DELETE /api/folders/home/relationships/notes",
            "POST /api/folders");

    /** What a fuzzer starts from or has found, with its status. */
    static final Map<String, Integer> DOCUMENTS = seeds("""
            201 0{'data':{'type':'notes','attributes':{'title':'A','due':'2024-01-31T14:30:00','weight':1.5,'mood':'CALM'}}}
            200 1{'data':{'type':'notes','id':'1','attributes':{'cost':7,'icon':'AQ==','extra':{'a':[1e999999999,null]}}}}
            200 1{'data':{'type':'notes','id':'1','relationships':{'folder':{'data':{'type':'folders','id':'work'}},'parent':{'data':null}}}}
            200 2{'data':{'type':'folders','id':'home','relationships':{'notes':{'data':[{'type':'notes','id':'4'}]}}}}
            204 3{'data':{'type':'notes','id':'3'},'meta':{}}
            204 4{'data':[{'type':'notes','id':'1'},{'type':'notes','id':'1'}]}
            204 5{'data':[]}
            204 6{'data':[{'type':'notes','id':'01'}]}
            403 7{'data':{'type':'folders','id':'new'}}
            422 0{'data':{'type':'notes','attributes':{'title':'\\u0000','weight':1e64,'~/':1}}}
            422 1{'data':{'type':'notes','id':'1','attributes':{'extra':'\\ud83d'}}}
            400 1{'data':{'type':'notes','id':1""");

    /** The header Content-Type, a bar, and the header Accept. */
    static final Map<String, Integer> MEDIA_TYPES = seeds("""
            200 application/vnd.api+json|*/*
            200 Application/Vnd.Api+Json; profile='a b'|text/html, application/vnd.api+json;q=0.5;ext=''
            415 application/vnd.api+json;charset=utf-8|
            415 application/vnd.api+json;charset='|
            415 application/vnd.api+json;Q=high|
            406 application/vnd.api+json|application/vnd.api+json;q=NaN
            406 application/vnd.api+json|application/vnd.api+json;Q=high
            406 application/vnd.api+json|application/vnd.api+json;ext='https://example.com/a,b'""");

    private final MockMvc mvc;
    private final TransactionTemplate transactions;

    DocumentTargets(WebApplicationContext context) {
        this.mvc = MockMvcBuilders.webAppContextSetup(context).build();
        this.transactions = context.getBean(TransactionTemplate.class);
    }

    int document(byte[] input) {
        String write = WRITES.get(input.length == 0 ? 0 : Byte.toUnsignedInt(input[0]) % WRITES.size());
        return send(
                write, ServedTest.JSON_API, "*/*", Arrays.copyOfRange(input, Math.min(1, input.length), input.length));
    }

    int mediaTypes(byte[] input) {
        String[] headers = new String(input, StandardCharsets.ISO_8859_1).split("\\|", 2);
        if (crashesSpring(headers[headers.length - 1])) {
            return 0;
        }
        return send(
                WRITES.get(1), headers[0], headers[headers.length - 1], bytes("{'data':{'type':'notes','id':'1'}}"));
    }

    /**
     * Spring 6.2 reads Accept before it picks a route, in every application. It can throw on a type that starts with a
     * quote, and when it sorts types of which one has a {@code Q} that is no number.
     */
    private static boolean crashesSpring(String accept) {
        try {
            MimeTypeUtils.sortBySpecificity(MediaType.parseMediaTypes(accept));
            return false;
        } catch (InvalidMediaTypeException | InvalidMimeTypeException handledBySpring) {
            return false;
        } catch (NumberFormatException | IndexOutOfBoundsException unhandled) {
            return true;
        }
    }

    static byte[] bytes(String singleQuoted) {
        return singleQuoted.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
    }

    private int send(String write, String contentType, String accept, byte[] body) {
        String[] line = write.split(" ", 2);
        // The mock would parse a header that is added, where a server hands it on as it came.
        MockHttpServletRequest request = new MockHttpServletRequest(line[0], line[1]) {
            @Override
            public String getHeader(String name) {
                return name.equalsIgnoreCase("Content-Type") ? contentType : super.getHeader(name);
            }
        };
        request.addHeader("Accept", accept);
        request.setParameter("fields[notes]", "title,due,weight,mood,cost,icon,extra,stats,folder,parent");
        if (line[1].contains("relationships") || line[1].contains("folders")) {
            request.removeAllParameters();
        }
        request.setRemoteUser("ann");
        request.setContent(body);
        MockHttpServletResponse response = transactions.execute(transaction -> {
            transaction.setRollbackOnly();
            try {
                return mvc.perform(servlet -> request).andReturn().getResponse();
            } catch (Exception e) {
                throw new AssertionError("The route threw", e);
            }
        });
        int status = response.getStatus();
        assertThat(status).isLessThan(500);
        if (status != 204) {
            assertThat(JsonMapper.shared()
                            .readValue(
                                    new String(response.getContentAsByteArray(), StandardCharsets.UTF_8), Object.class))
                    .isInstanceOfSatisfying(
                            Map.class,
                            document ->
                                    assertThat(document.containsKey("errors")).isEqualTo(status >= 400));
        }
        return status;
    }

    private static Map<String, Integer> seeds(String lines) {
        return lines.lines()
                .collect(Collectors.toMap(line -> line.substring(4), line -> Integer.valueOf(line.substring(0, 3))));
    }
}
