// A browser compiles code at its first use, which would make the first traveller wait several times as long.
import { judge } from '#judging/judge';
import { buildSnapshot } from '#judging/snapshot';
import { toRequest } from '#verifier/request';

/** An expired test certificate, and the public key of its signer. Only the snapshot below trusts that key. */
const TEXT =
  'HC1:6BF$70A90T9WTWGSLKC 4L59A0KR%NRPB8+GFBBOF1*70HS8WY0JGCBIJFN05RCA-PD97TK0F90$PC5$CUZC$$5Y$5TPCBEC7ZKW.C5.CBECP9EZ CW.C8WESNA$Y9+S9 JC0/DLJB6XOMPCG/D9PC/0AJPCT3E5JDMA73467463W5-A67:EDOL9WEQDD+Q6TW6FA7C466KCN9E%961A6DL6FA7D46.JCP9EJY8L/5M/5546.96VF6.JCBECB1A-:8$966469L6OF6VX6FVCPD0KQEPD0LVC6JD846Y96%963W5SG6UPC1JCWY8+EDJ8FITA2OA 34J+91CBWV5B/DSUEOCCZKEAECB445$CBWER.CGPC7WEWJC0FDK45AIA%G7X+AQB9746LG7$X8ITA2OA%/5BA60A6GS8SF6U47TW6PF6LA7/W6XB8F48LLG9+Q43PN7CPVBR8N:FSPCK6:TY7LI0W7Q06:PV06Y$G2/KINME/A IC+DF7Y4W7AZ4K%NCA2RY.9HOHKQNL*3Y/GDJR86JLC8M5';
const SIGNER = {
  kid: 'J54+vLhbg4U=',
  publicKey:
    'MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEO91t9oaHzpY5ISSzuCzu1RY+VhBYe5evSBGfxutASdV3ymZ724tAU7ZYQ6lVs/h7FtaDnz0rV13VsdguzcwXqg==',
};

/** An element makes a new desk for each traveller, and once is enough. */
let isWarm = false;

export function warmUpJudging(): void {
  if (isWarm) return;
  isWarm = true;
  const nothingElse = { rules: [], providerRules: new Map(), valueSets: {}, revocations: [], unrestricted: [] };
  judge(TEXT, toRequest({ to: 'NL', familyName: 'Sample' }), buildSnapshot({ signers: [SIGNER], ...nothingElse }));
}
