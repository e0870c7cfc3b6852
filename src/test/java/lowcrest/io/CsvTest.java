package lowcrest.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class CsvTest {
    @Test
    void onlyWhatRfc4180AsksIsQuoted() {
        assertEquals(
                ",a b,\"a,b\",\"5\"\" pipe\",\"a\rb\",\"a\nb\",-1.5,1.0E-5,7,true,\n",
                Csv.line("", "a b", "a,b", "5\" pipe", "a\rb", "a\nb", -1.5, 1e-5, 7L, true, Double.NaN));
    }

    @Test
    void textIsNeverAFormula() {
        assertEquals("'=1+1,'+1,'-1,'@a,'\tb,\"'=a,b\"\n", Csv.line("=1+1", "+1", "-1", "@a", "\tb", "=a,b"));
    }
}
