import { phrases } from './message';

export const WARD_MARKERS = phrases('phường, p, f, ph, xã, x, thị trấn, tt, đặc khu, ward, phường xã');
export const DISTRICT_MARKERS = phrases('quận, q, huyện, h, thị xã, tx, district, dist, quận huyện');
export const CITY_MARKERS = phrases('thành phố, tp, t p');

export const PHONE_LABELS = phrases(
  `sđt, đt, số điện thoại, điện thoại, số đt, phone, tel, zalo, liên hệ, lh, gọi, số, sđt là, sđt mình,
  sđt em, số mình, số em, sđt của mình, sđt người nhận, call, sdt nhận`,
);
export const ADDRESS_LABELS = phrases(
  'địa chỉ, đc, đ c, đchi, đ chỉ, address, add, địa chỉ nhận hàng, nơi nhận',
);
export const ADDRESS_LEADS = phrases('về, đến, tới, ở, tại, qua, ship, giao, gửi, gởi, to');
export const NAME_LABELS = phrases(
  'tên, họ tên, họ và tên, gặp, người nhận, tên người nhận, ng nhận, name, khách, khách hàng, kh, tên khách, mình là, em là, tôi là',
);
export const TITLES = phrases(
  'chị, anh, cô, chú, bác, em, bạn, bà, ông, dì, thầy, bé, cô giáo, thầy giáo, bác sĩ, bs, c, a, e, mr, ms, mrs',
);

/** Words before a number that is part of an address. */
export const NUMBERED_PLACES = phrases(
  'ngõ, ngách, hẻm, kiệt, tổ, thôn, xóm, ấp, khóm, khu, khu phố, kp, đội, khối, khối phố, khu vực, tdp, tổ dân phố, đường, đường số, tầng, lầu, lô, tháng, quốc lộ, ql, km, cụm, tiểu khu, dãy, thửa, kiot, ki ốt, villa, hương lộ, tỉnh lộ',
);
export const STREET_OPENERS = phrases(
  `số, số nhà, sn, bản, buôn, làng, phố, chung cư, cc, tòa, căn hộ, căn, phòng, block, kđt, kdc, kcn, ktx,
  công ty, cty, trường tiểu học, trường thcs, trường thpt, trường mầm non, bệnh viện, chợ, cổng, ngã ba, ngã tư, ubnd, tỉnh lộ,
  nhà trọ, nhà nghỉ, khách sạn, resort, cửa hàng, vinhomes, masteri, landmark, ecopark, times city, royal city, nhà văn hóa, nhà thuốc, quầy, sạp, đại học, dự án, khu đô thị, khu công nghiệp, khu dân cư`,
);

export const UNITS = phrases(
  'cái, chiếc, c, bộ, đôi, hộp, chai, gói, bịch, lọ, hũ, túi, thùng, cây, tuýp, set, ly, cuốn, thỏi, pcs',
);
export const MEASURES = phrases(
  'kg, ký, kí, cân, g, gr, gram, lạng, k, đ, h, giờ, ngày, cm, ml, nghìn, ngàn, tuổi',
);

export const ORDER_WORDS = phrases('lấy, đặt, mua, chốt, order, thêm, và, với, sp, sản phẩm, đơn, hàng');

export const PHONE_CORRECTIONS = phrases(
  'đổi số, đổi sđt, số mới, sđt mới, nhầm, sửa số, sửa sđt, lộn số, số đúng, sđt đúng, đổi người nhận',
);

/** Filler words, which are ignored once the order has been read. */
export const SMALL_TALK = phrases(
  `shop, sốp, ơi, ạ, à, nhé, nha, nhá, nhen, nè, cho, mình, mk, m, em, e, chị, anh, tôi, giúp, giùm, dùm, muốn,
  là, của, cảm ơn, cám ơn, thanks, tks, ok, oke, dạ, vâng, chào, alo, hi, hello, bạn, b, c, này, đây, luôn, please, nhé ạ, nghen, ha, ạh`,
);

/** Words which show that a clause is a request, not a name. */
export const REQUEST_WORDS = phrases(
  `không, ko, k, được, trước, sau, gấp, sớm, giờ, buổi, chiều, tối, cod, ck, chuyển khoản, thanh toán, tiền, giá,
  bao nhiêu, còn, size, sz, màu, xem, kiểm, gói, rồi, nhanh, hỏa tốc, freeship, cũ, mới, nhận, để, nhớ, đổi, việt nam`,
);

export const SURNAMES = phrases(
  'nguyễn, trần, lê, phạm, hoàng, huỳnh, phan, vũ, võ, đặng, bùi, đỗ, hồ, ngô, dương, lý, đinh, trương, lâm, mai, trịnh, đoàn, cao, lương, tạ',
);

export const OPTION_WORDS = phrases('màu, size, sz, cỡ, số, loại, vị, mùi, color, colour');

export const BANK_WORDS = phrases(
  `vcb, vietcombank, vietcom, tcb, techcombank, techcom, mb, mbbank, mb bank, acb, bidv, vietinbank, vietin, agribank, agri,
  vpbank, vpb, tpbank, tpb, sacombank, vib, shb, msb, ocb, hdbank, lpbank, momo, zalopay, ngân hàng`,
);
