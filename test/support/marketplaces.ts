import Papa from 'papaparse';

const SHOPEE = {
  number: 'Mã đơn hàng',
  date: 'Ngày đặt hàng',
  status: 'Trạng Thái Đơn Hàng',
  returnStatus: 'Trạng thái Trả hàng/Hoàn tiền',
  name: 'Tên sản phẩm',
  sku: 'SKU phân loại hàng',
  variant: 'Tên phân loại hàng',
  original: 'Giá gốc',
  price: 'Giá ưu đãi',
  quantity: 'Số lượng',
  returned: 'Số lượng sản phẩm được hoàn trả',
  line: 'Tổng số tiền Người mua thanh toán',
  voucher: 'Mã giảm giá của Shop',
  paid: 'Tổng số tiền người mua thanh toán',
  fixedFee: 'Phí cố định',
  serviceFee: 'Phí Dịch Vụ',
  phone: 'Số điện thoại',
};

/** Made-up rows under the headings of Shopee's export. */
export function shopeeRows(lines) {
  const usual = {
    date: '2026-03-01 09:30',
    status: 'Hoàn thành',
    name: 'Đèn',
    original: 999_000,
    quantity: 1,
    returned: 0,
    paid: 777_000,
    phone: '******67',
  };
  return [
    Object.values(SHOPEE),
    ...lines.map((line) => Object.keys(SHOPEE).map((key) => String({ ...usual, ...line }[key] ?? ''))),
  ];
}

export const shopeeCsv = (lines) => Papa.unparse(shopeeRows(lines));

export const TIKTOK = `Order ID,Order Status,Cancelation/Return Type,SKU ID,Seller SKU,Product Name,Variation,Quantity,Sku Quantity of return,SKU Unit Original Price,SKU Platform Discount,SKU Seller Discount,SKU Subtotal After Discount,Order Amount,Order Refund Amount,Created Time
Platform unique order ID.,Current order status.,,Platform SKU ID.,,,,,,,,,,,,Order created time.
576000000000000001\t,Đã hoàn tất,Return/Refund,1729000000000000001,AO-M,Áo,M,2,1,100000,15000,20000,165000,255000,82500,02/03/2026 10:00:00\t
576000000000000001\t,Đã hoàn tất,,1729000000000000002,,Mũ,Đỏ,1,0,60000,0,0,60000,255000,,02/03/2026 10:00:00\t
576000000000000002\t,Đã hủy,Cancel,1729000000000000001,AO-M,Áo,M,1,1,100000,0,0,100000,100000,100000,03/03/2026 08:00:00\t`;
